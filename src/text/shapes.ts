// The messages that `getProto` declares, as far as the text format needs them.
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import { ownLevel, type ClassPlan, type ScalarPlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { onWire, outerPlan } from '../schema/model.js';
import { declaredValues } from '../schema/proto/enums.js';
import { isIdentifier, simpleName } from '../schema/proto/names.js';
import {
  partsOfBox,
  partsOfEntry,
  partsOfHolder,
  partsOfLevel,
  type Part,
} from '../schema/proto/parts.js';
import { isWideEnum } from '../schema/proto/shapes.js';
import { plainCodec } from '../schema/scalars.js';
import { cached } from '../types/cache.js';
import type { ScalarCodec } from '../types/codec.js';
import { enumOf, type TypeExpression } from '../types/expressions.js';
import { LENGTH, START_GROUP, tagOf } from '../wire/tags.js';

export interface Field {
  /** What is printed, such as `id` or `[shop.discount]`. */
  readonly name: string;
  /** Present for a group that proto2 calls otherwise. */
  readonly proto2Name?: string;
  /** What else is read. */
  readonly aliases: readonly string[];
  /** Of one value that is not packed. */
  readonly tag: number;
  /** Fields of one slot exclude each other, as in a oneof. A repeated field has none. */
  readonly slot: number | string | undefined;
  readonly isSubType: boolean;
  /** Present if it is written packed: the fewest items that are. */
  readonly packsFrom?: number;
  /** Present for a scalar: that of the type in the schema, which gives plain numbers. */
  readonly codec?: ScalarCodec;
  readonly enum?: { readonly plan: ScalarPlan; readonly names: ReadonlyMap<unknown, string> };
  /** Present for a message. Lazy, since contracts may be recursive. */
  readonly shape?: () => Shape;
}

export class Shape {
  readonly byName = new Map<string, Field>();
  private readonly byTag = new Map<number, Field>();

  /** `plan` is present for a contract, as opposed to a map entry, a wrapper or a box. */
  constructor(
    readonly name: string,
    fields: readonly Field[],
    readonly plan?: ClassPlan,
  ) {
    for (const field of fields) {
      if (this.byName.has(field.name)) {
        invalidModel(name, `two of its fields are called ${field.name}. Give one another name`);
      }
      this.byName.set(field.name, field);
      this.byTag.set(field.tag, field);
      const mayBePacked = field.codec && field.slot === undefined;
      if (mayBePacked) this.byTag.set(tagOf(field.tag >>> 3, LENGTH), field);
    }
    for (const field of fields) {
      for (const alias of field.aliases) cached(this.byName, alias, () => field);
    }
  }

  get isAny(): boolean {
    return this.plan?.fullName === 'google.protobuf.Any';
  }

  /** Undefined for an unknown field. */
  fieldOf(tag: number): Field | undefined {
    return this.byTag.get(tag);
  }
}

/** The shape of a message inside an unknown field. */
export const UNKNOWN = /* @__PURE__ */ new Shape('an unknown field', []);

const SCALES = { DAYS: 0, HOURS: 1, MINUTES: 2, SECONDS: 3, MILLISECONDS: 4, TICKS: 5, MINMAX: 15 };
const KINDS = { UNSPECIFIED: 0, UTC: 1, LOCAL: 2 };

/** The fields of the messages of bcl.proto and of Google's, from number 1. */
function builtInFields(protoType: string): Record<string, TypeExpression> {
  const span = { value: 'sint64', scale: enumOf(SCALES, 'TimeSpanScale') } as const;
  if (protoType === '.bcl.TimeSpan') return span;
  if (protoType === '.bcl.DateTime') return { ...span, kind: enumOf(KINDS, 'DateTimeKind') };
  if (protoType === '.bcl.Guid') return { lo: 'fixed64', hi: 'fixed64' };
  if (protoType === '.bcl.Decimal') return { lo: 'uint64', hi: 'uint32', signScale: 'uint32' };
  return { seconds: 'int64', nanos: 'int32' };
}

type TextPart = Omit<Part, 'cardinality'>;

const shapes = new WeakMap<PlannedRoot | ClassPlan, Shape>();

/** A message is its own root. Any other value is field 1 of one. */
export function rootShape(root: PlannedRoot, { planner }: Snapshot): Shape {
  return cached(shapes, root, () => {
    const { name } = root;
    const value = onWire(root.plan);
    return value.kind === 'message' || value.kind === 'boxed'
      ? shapeOf(value, name, planner)
      : shapeFrom(name, partsOfHolder(value, name), planner);
  });
}

function shapeFrom(name: string, parts: TextPart[], planner: Planner, plan?: ClassPlan): Shape {
  const fields = parts.map((part) => fieldFrom(part, planner, plan));
  return new Shape(name, fields, plan);
}

type Nested = Exclude<Part['value'], { kind: 'scalar' | 'list' | 'surrogate' }>;

function shapeOf(value: Nested, subject: string, planner: Planner): Shape {
  switch (value.kind) {
    case 'message':
    case 'subType': {
      const plan =
        value.kind === 'message' ? outerPlan(value, planner) : planner.planClass(value.type);
      return cached(shapes, plan, () =>
        shapeFrom(plan.name, partsOfLevel(ownLevel(plan), planner), planner, plan),
      );
    }
    case 'map':
      return shapeFrom(`an entry of ${subject}`, partsOfEntry(value, subject), planner);
    case 'wrapper':
      return shapeFrom(subject, partsOfHolder(value.inner, subject), planner);
    case 'boxed':
      return shapeFrom(subject, partsOfBox(value, subject, planner), planner);
    case 'builtIn': {
      const { protoType } = value.codec;
      const parts = Object.entries(builtInFields(protoType)).map(([name, type], index) => ({
        name,
        number: index + 1,
        value: planner.planRoot(type, subject),
        subject,
      }));
      return shapeFrom(protoType.slice(1), parts, planner);
    }
  }
}

function fieldFrom(part: TextPart, planner: Planner, owner: ClassPlan | undefined): Field {
  const { name, number, oneof, subject } = part;
  if (!isIdentifier(name)) {
    const reason = `the text format cannot spell the name ${describe(name)}. Set another with the name option`;
    invalidModel(subject, reason);
  }
  const value = part.value.kind === 'subType' ? part.value : onWire(part.value);
  const item = (value.kind === 'list' ? onWire(value.item) : value) as ScalarPlan | Nested;
  const isSubType = item.kind === 'subType';
  const isRepeated = value.kind === 'list' || value.kind === 'map';
  const member = owner && ownLevel(owner).members.find((each) => each.number === number);
  // An extension has its full name in brackets, here as in JSON.
  const extension = /^\[.*\]$/.exec(member?.options.jsonName ?? '')?.[0];
  const field = {
    name: extension ?? name,
    aliases: [name],
    slot: isRepeated ? undefined : oneof ? `${oneof} ${isSubType}` : number,
    isSubType,
  };
  if (item.kind === 'scalar') {
    const codec = plainCodec(item.codec.protoType);
    const isPacked = value.kind === 'list' && value.packed;
    return {
      ...field,
      tag: tagOf(number, codec.wireType),
      packsFrom: isPacked ? (value.packsAsProtobufNet ? 2 : 1) : undefined,
      codec,
      enum: item.enum && !isWideEnum(item) ? { plan: item, names: namesOf(item) } : undefined,
    };
  }
  let shape: Shape | undefined;
  const message = {
    ...field,
    tag: tagOf(number, item.group ? START_GROUP : LENGTH),
    shape: () => (shape ??= shapeOf(item, subject, planner)),
  };
  if (!item.group || extension) return message;
  // A group that is named after its own nested message goes by the name of that.
  const typeName = item.kind === 'message' ? planner.hierarchy.nameOf(item.type) : '';
  const own = simpleName(typeName);
  const isNamedAfter = typeName === `${owner?.name}.${own}` && own.toLowerCase() === name;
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
