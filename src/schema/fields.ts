// The one view of what is on the wire: messages, and their fields with the names of a schema.
// `getProto`, `explain` and the text format all read it.
import {
  isCollection,
  labelOf,
  ownLevel,
  type ClassPlan,
  type ListPlan,
  type MemberPlan,
  type MessagePlan,
  type SurrogatePlan,
  type ValuePlan,
} from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import type { Dialect } from '../types/options.js';
import { bclMessages, SECONDS } from './built-in-messages.js';
import { pascalCase, simpleName } from './names.js';
import { scalarNameOf } from './type-facts.js';

/** What is on the wire, where a surrogate leaves no trace. */
export type WirePlan = Exclude<ValuePlan, SurrogatePlan>;

export function onWire(plan: ValuePlan): WirePlan {
  return plan.kind === 'surrogate' ? onWire(plan.wire) : plan;
}

/** The outermost message of a value: that of the root of its hierarchy. */
export function outerPlan({ type, level }: MessagePlan, planner: Planner): ClassPlan {
  return planner.planClass(planner.planClass(type, level).levels[0].type, level);
}

/** What one field number of a message holds. */
export interface WireField {
  readonly owner: WireMessage;
  readonly number: number;
  /** What a schema calls it. */
  readonly name: string;
  /** What errors blame, such as `Order.lines`. */
  readonly subject: string;
  readonly value: WirePlan;
  /** What one occurrence of the field holds: an item if the value is a list, or else the value. */
  readonly item: Exclude<WirePlan, ListPlan>;
  /** The message that the item is, unless that is a scalar. It is lazy, as contracts may recur. */
  readonly inner: (() => WireMessage) | undefined;
  readonly oneof?: string;
  /** Present for a member of a contract. */
  readonly member?: MemberPlan;
  /** Whether it holds the members that a subclass adds, as opposed to a whole value of that class. */
  readonly isSubType?: boolean;
}

type Declared = Omit<WireField, 'owner' | 'value' | 'item' | 'inner'> & { value: ValuePlan };

/**
 * One class of a hierarchy, or a message that the wire needs around something else. A `'root'` holds
 * a value that is serialized alone and is no message itself.
 */
export class WireMessage {
  /** The members by ascending number, and then the subtypes. */
  readonly fields: WireField[] = [];
  readonly byNumber = new Map<number, WireField>();

  /**
   * @param name What errors call it.
   * @param plan Present for a contract.
   * @param holder The field that it is inside of. A contract and a root have none.
   */
  constructor(
    readonly kind: 'contract' | 'root' | 'map' | 'wrapper' | 'boxed' | 'builtIn',
    readonly name: string,
    readonly dialect: Dialect,
    readonly planner: Planner,
    readonly plan?: ClassPlan,
    readonly holder?: WireField,
  ) {}

  add(declared: readonly Declared[]): this {
    for (const field of declared.map((each) => this.complete(each))) {
      this.fields.push(field);
      this.byNumber.set(field.number, field);
    }
    return this;
  }

  /** The field of an extension, which is planned as a member but is not among the `fields`. */
  fieldFor(extension: MemberPlan): WireField {
    return this.complete(declaredBy(extension, this.name));
  }

  private complete(declared: Declared): WireField {
    const value = onWire(declared.value);
    const item = (value.kind === 'list' ? onWire(value.item) : value) as WireField['item'];
    let message: WireMessage | undefined;
    const inner =
      item.kind === 'scalar'
        ? undefined
        : (): WireMessage => (message ??= messageOf(item, field.subject, this.planner, field));
    const field: WireField = { ...declared, owner: this, value, item, inner };
    return field;
  }
}

function declaredBy(member: MemberPlan, owner: string): Declared {
  const { number, key, name, value, oneof } = member;
  // The case of a union goes by its own name here, as the member of a plain oneof does.
  return { number, name, subject: owner + labelOf(key), value, oneof, member };
}

const contracts = /* @__PURE__ */ new WeakMap<ClassPlan, WireMessage>();

/** The message of the members and subtypes that the class itself declares. */
export function contractMessage(plan: ClassPlan, planner: Planner): WireMessage {
  return cached(contracts, plan, () => {
    const level = ownLevel(plan);
    const message = new WireMessage('contract', level.name, level.dialect, planner, plan);
    const members = level.members.map((member) => declaredBy(member, level.name));
    const subTypes = level.subTypes.map(({ number, type, group }): Declared => {
      const path = planner.hierarchy.nameOf(type);
      const own = simpleName(path);
      // A message that is nested in its base has taken its own name there.
      const name = path === `${level.name}.${own}` ? `as${own}` : own;
      const subject = `the subtype ${path} of ${level.name}`;
      const value = { kind: 'message', type, group } as const;
      return { number, name, subject, value, oneof: 'subtype', isSubType: true };
    });
    return message.add(members).add(subTypes);
  });
}

/** A contract or a box is its own root. Any other value is field 1 of one. */
export function rootMessage(root: ValuePlan, name: string, planner: Planner): WireMessage {
  const value = onWire(root);
  return value.kind === 'message' || value.kind === 'boxed'
    ? messageOf(value, name, planner)
    : new WireMessage('root', name, planner.options.dialect, planner).add([onlyField(value, name)]);
}

function onlyField(value: ValuePlan, subject: string): Declared {
  return { number: 1, name: isCollection(value) ? 'items' : 'value', subject, value };
}

function messageOf(
  item: Exclude<WireField['item'], { kind: 'scalar' }>,
  subject: string,
  planner: Planner,
  holder?: WireField,
): WireMessage {
  if (item.kind === 'message') {
    const plan = holder?.isSubType ? planner.planClass(item.type) : outerPlan(item, planner);
    return contractMessage(plan, planner);
  }
  const { dialect } = holder?.owner ?? planner.options;
  const named = (name: string): WireMessage =>
    new WireMessage(item.kind, name, dialect, planner, undefined, holder);
  switch (item.kind) {
    case 'map':
      return named(`an entry of ${subject}`).add([
        { number: 1, name: 'key', subject: `${subject}.key`, value: item.key },
        { number: 2, name: 'value', subject, value: item.value },
      ]);
    case 'wrapper':
      return named(subject).add([onlyField(item.inner, subject)]);
    case 'boxed': {
      const titles = item.layout.map(({ value }) => titleOf(value, planner));
      const kinds = item.layout.map(({ number, value }, index) => {
        const name = `as${titles[index]}${titles.indexOf(titles[index]) === index ? '' : number}`;
        return { number, name, subject, value, oneof: 'kind' };
      });
      return named(subject).add(kinds);
    }
    case 'builtIn': {
      const fullName = item.codec.protoType.slice(1);
      const types = fullName.startsWith('bcl.') ? bclMessages()[simpleName(fullName)] : SECONDS;
      const fields = Object.entries(types).map(([name, type], index) => {
        return { number: index + 1, name, subject, value: planner.planRoot(type, subject) };
      });
      return named(fullName).add(fields);
    }
  }
}

/** The full name in brackets, of a member that stands for an extension of its own file. */
export const extensionNameOf = ({ member }: WireField): string | undefined =>
  /^\[.*\]$/.exec(member?.options.jsonName ?? '')?.[0];

/** A type as part of a name, such as `ListOfOrder`. */
export function titleOf(plan: ValuePlan, planner: Planner): string {
  const value = onWire(plan);
  switch (value.kind) {
    case 'scalar':
      if (value.enum) return simpleName(value.enum.name ?? 'Enum');
      return pascalCase(scalarNameOf(value));
    case 'builtIn':
      return simpleName(value.codec.protoType);
    case 'message':
      return simpleName(planner.hierarchy.nameOf(value.type));
    case 'boxed':
      return 'Boxed';
    case 'wrapper':
      return titleOf(value.inner, planner);
    case 'list':
      return `ListOf${titleOf(value.item, planner)}`;
    case 'map':
      return `MapOf${titleOf(value.key, planner)}To${titleOf(value.value, planner)}`;
  }
}
