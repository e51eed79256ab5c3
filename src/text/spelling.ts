// How the text format spells the fields of a message.
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import { isCollection, type ClassPlan, type ScalarPlan } from '../plan/plan.js';
import { mayBeSubType, ownTag } from '../plan/wire-types.js';
import { declaredValues, isWideEnum } from '../schema/enums.js';
import {
  extensionNameOf,
  rootMessage,
  type WireField,
  type WireMessage,
} from '../schema/fields.js';
import { isIdentifier, simpleName } from '../schema/names.js';
import { plainCodec } from '../schema/scalars.js';
import { cached } from '../types/cache.js';
import type { ScalarCodec } from '../types/codec.js';
import { LENGTH, tagOf } from '../wire/tags.js';

/** No field has this number, and no oneof is called so. */
export const SUBTYPE_SLOT = 0;

export interface TextField {
  /** What is printed, such as `id` or `[shop.discount]`. */
  readonly name: string;
  /** Present for a group that proto2 calls otherwise. */
  readonly proto2Name?: string;
  /** The other names that are read. */
  readonly aliases: readonly string[];
  /** The tag of one value that is not packed. */
  readonly tag: number;
  /** Fields of one slot exclude each other, as in a oneof. A repeated field has none. */
  readonly slot: number | string | undefined;
  readonly isSubType?: boolean;
  /** Present if it is written packed: the fewest items that are. */
  readonly packsFrom?: number;
  /** Present for a scalar: the codec of its type in the schema, which gives plain numbers. */
  readonly codec?: ScalarCodec;
  readonly enum?: { readonly plan: ScalarPlan; readonly names: ReadonlyMap<unknown, string> };
  /** Present for a message. */
  readonly inner?: () => TextMessage;
}

/** A list of scalars is read packed or not, however it is written. */
export const isTagOf = ({ tag: own, codec, slot }: TextField, tag: number): boolean =>
  tag === own || (!!codec && slot === undefined && tag === tagOf(own >>> 3, LENGTH));

/** The fields of a message, by their names in text and by their tags. */
export class TextMessage {
  readonly byName = new Map<string, TextField>();
  readonly byTag = new Map<number, TextField>();

  /** `plan` is present for a contract, as opposed to a map entry, a wrapper or a box. */
  constructor(
    readonly name: string,
    fields: readonly TextField[],
    readonly plan?: ClassPlan,
  ) {
    for (const field of fields) {
      if (this.byName.has(field.name)) {
        invalidModel(name, `two of its fields are called ${field.name}. Give one another name`);
      }
      this.byName.set(field.name, field);
      for (const tag of [field.tag, tagOf(field.tag >>> 3, LENGTH)]) {
        if (isTagOf(field, tag)) this.byTag.set(tag, field);
      }
    }
    for (const field of fields) {
      for (const alias of field.aliases) cached(this.byName, alias, () => field);
    }
  }

  /** Whether an unknown field makes it read as an `unknownSubType`, where it names no other subtype. */
  isUnknownSubType(tag: number): boolean {
    const { plan } = this;
    // An abstract class may borrow that of a base.
    const levels = plan?.levels.slice(plan.options.isAbstract ? 0 : -1);
    return !!levels?.some((level) => level.unknownSubType) && mayBeSubType(levels.at(-1)!, tag);
  }

  get isAny(): boolean {
    return this.plan?.fullName === 'google.protobuf.Any';
  }
}

/** A message inside an unknown field. */
export const UNKNOWN = /* @__PURE__ */ new TextMessage('an unknown field', []);

const spellings = new WeakMap<PlannedRoot | WireMessage, TextMessage>();

export function spellRoot(root: PlannedRoot, { planner }: Snapshot): TextMessage {
  return cached(spellings, root, () => spell(rootMessage(root.plan, root.name, planner)));
}

function spell(message: WireMessage): TextMessage {
  const { name, fields, plan } = message;
  return cached(
    spellings,
    message,
    () =>
      new TextMessage(
        name,
        fields.map((field) => spellField(field)),
        plan,
      ),
  );
}

/** `listedAs` is the name in brackets of an extension that is no member. */
export function spellField(wire: WireField, listedAs?: string): TextField {
  const { name, number, oneof, isSubType, value, item } = wire;
  if (!listedAs && !isIdentifier(name)) {
    const reason = `the text format cannot spell the name ${describe(name)}. Set another with the name option`;
    invalidModel(wire.subject, reason);
  }
  const extension = listedAs ?? extensionNameOf(wire);
  const field = {
    name: extension ?? name,
    aliases: [name],
    tag: ownTag(number, item),
    slot: isSubType ? SUBTYPE_SLOT : isCollection(value) ? undefined : (oneof ?? number),
    isSubType,
  };
  if (item.kind === 'scalar') {
    const isPacked = value.kind === 'list' && value.packed;
    return {
      ...field,
      packsFrom: isPacked ? (value.packsAsProtobufNet ? 2 : 1) : undefined,
      codec: plainCodec(item.codec.protoType),
      enum: item.enum && !isWideEnum(item) ? { plan: item, names: namesOf(item) } : undefined,
    };
  }
  let inner: TextMessage | undefined;
  const message = { ...field, inner: () => (inner ??= spell(wire.inner!())) };
  if (!item.group || extension) return message;
  // A group that is named after its own nested message goes by the name of that.
  const { planner, plan } = wire.owner;
  const typeName = item.kind === 'message' && !isSubType ? planner.hierarchy.nameOf(item.type) : '';
  const own = simpleName(typeName);
  const isNamedAfter = typeName === `${plan?.name}.${own}` && own.toLowerCase() === name;
  if (isNamedAfter) return { ...message, name: own };
  const proto2Name = name[0].toUpperCase() + name.slice(1);
  return { ...message, proto2Name, aliases: [proto2Name, name.toLowerCase()] };
}

/** The first of several names for a number wins. One that would not read back is left out. */
function namesOf(plan: ScalarPlan): Map<number, string> {
  const values = declaredValues(plan);
  const numbers = new Map(values);
  const readBack = values.filter(([name, n]) => isIdentifier(name) && numbers.get(name) === n);
  return new Map(readBack.reverse().map(([name, number]) => [number, name]));
}
