import type { Access, Key, Phase } from '../contracts/declarations.js';
import type { ContractOptions, MemberOptions, StandardSchema } from '../contracts/options.js';
import type { BodyCodec, ScalarCodec } from '../types/codec.js';
import type { Class, Conversion } from '../types/expressions.js';
import type { TypeName } from '../types/named-types.js';
import type { CompatibilityLevel, Dialect } from '../types/options.js';
import type { TypedArrayClass } from '../types/typed-arrays.js';
import { LENGTH } from '../wire/tags.js';

/** How the value under one field number is laid out. */
export type ValuePlan =
  | ScalarPlan
  | BuiltInPlan
  | MessagePlan
  | BoxedPlan
  | SurrogatePlan
  | WrapperPlan
  | ListPlan
  | MapPlan;

/** How the user named a type that has a codec. */
interface Named {
  /** Such as `int64` or `datetime`. For an enum, its underlying type. */
  readonly typeName: TypeName;
  readonly variant?: 'asNumber' | 'asTicks' | 'asString' | 'asName';
}

export interface ScalarPlan extends Named {
  readonly kind: 'scalar';
  readonly codec: ScalarCodec;
  readonly enum?: { readonly values: object; readonly name: string | undefined };
}

/** A date, duration, guid or decimal that travels as a small message. */
export interface BuiltInPlan extends Named {
  readonly kind: 'builtIn';
  readonly codec: BodyCodec;
  readonly group: boolean;
}

export interface MessagePlan {
  readonly kind: 'message';
  readonly type: Class;
  readonly group: boolean;
  /** For an auto-tuple, the level of its holder, where that is not the model's. */
  readonly level?: CompatibilityLevel;
}

export interface BoxedPlan {
  readonly kind: 'boxed';
  /** By ascending field number. */
  readonly layout: readonly { readonly number: number; readonly value: ValuePlan }[];
  readonly group: boolean;
}

export interface SurrogatePlan {
  readonly kind: 'surrogate';
  readonly wire: ValuePlan;
  readonly conversion: Conversion<unknown, unknown>;
  /** The class that is carried, if the surrogate belongs to a contract and not to a member. */
  readonly type?: Class;
  /** The `validate` schema of that class. */
  readonly rules?: readonly StandardSchema[];
  /** Made by `tupleOf`. Its `wire` is a class of its own, always named Tuple. */
  readonly isTuple?: true;
}

/** A null wrapper: a message with the value at field 1. */
export interface WrapperPlan {
  readonly kind: 'wrapper';
  readonly inner: ValuePlan;
  readonly group: boolean;
  /** As a list item an empty wrapper is null. Elsewhere it is zero, and null is no wrapper at all. */
  readonly emptyIsNull: boolean;
  readonly isOmitted: Omission;
}

export interface ListPlan {
  readonly kind: 'list';
  readonly container: 'array' | 'set' | TypedArrayClass;
  readonly item: ValuePlan;
  readonly packed: boolean;
  /** Whether a packed list of no items is written, and one of a single item is left unpacked. */
  readonly packsAsProtobufNet: boolean;
}

export interface MapPlan {
  readonly kind: 'map';
  readonly container: 'map' | 'record';
  readonly key: ValuePlan;
  readonly value: ValuePlan;
  readonly group: boolean;
  readonly isKeyOmitted: Omission;
  readonly isValueOmitted: Omission;
}

/** Tells the values that are left off the wire. Undefined where all are written. */
export type Omission = ((value: unknown) => boolean) | undefined;

export interface MemberPlan {
  readonly number: number;
  /** The property, or the name of a union's case. */
  readonly key: Key;
  /** For a case of a union, the property that holds `{ case, value }`. */
  readonly union?: Key;
  /** The name in a schema. */
  readonly name: string;
  /** The step in the path of an error, such as `.name`. */
  readonly label: string;
  readonly value: ValuePlan;
  readonly options: MemberOptions;
  readonly defaultValue: unknown;
  /** Whether the member is `optional`, `nullable`, `mandatory`, in a oneof or null-wrapped. */
  readonly hasPresence: boolean;
  readonly isRequired: boolean;
  /** Whether its absence is an error. */
  readonly isMandatory?: boolean;
  /** Whether only reading gives it its absent value. */
  readonly startsUnset?: boolean;
  /** Whether null is written; undefined never is. */
  readonly writesNull: boolean;
  readonly isOmitted: Omission;
  /** Makes the absent value. Undefined where the constructor's value stays. */
  readonly absent: (() => unknown) | undefined;
  readonly oneof: string | undefined;
  /** The names of the `xSpecified` property and the `shouldSerializeX` method, where they count. */
  readonly specifiedKey: string | undefined;
  readonly shouldSerializeKey: string | undefined;
  /** Whether reading the member sets `xSpecified`. Only `withGuardsOf` knows. */
  readonly setsSpecified?: boolean;
  /** When the first occurrence of the field replaces the property's value instead of merging. */
  readonly replaces: 'never' | 'unlessMerging' | 'always';
  /** Whether storing the value may run code of the user's. */
  readonly hasSetter: boolean;
  /** Present where `owner[key]` is not the way to the value. */
  readonly access: Access | undefined;
}

export interface SubTypePlan {
  readonly number: number;
  readonly type: Class;
  readonly group: boolean;
}

/** One class of an inheritance chain, which is one message on the wire. */
export interface LevelPlan {
  readonly type: Class;
  readonly name: string;
  readonly dialect: Dialect;
  /** By ascending field number. */
  readonly members: readonly MemberPlan[];
  readonly subTypes: readonly SubTypePlan[];
  /** The one of `subTypes` that leads to the next level. */
  readonly next: SubTypePlan | undefined;
  /** The class that stands for every subtype of this level that the program does not know. */
  readonly unknownSubType?: Class;
  /** The numbers of the members that a pick leaves out, which are therefore no unknown subtypes. */
  readonly skipped?: readonly number[];
}

/** Everything about writing and reading the instances of exactly one class. */
export interface ClassPlan {
  readonly type: Class;
  /** As in the `MessagePlan` that holds it. */
  readonly level?: CompatibilityLevel;
  readonly name: string;
  /** With the package, and no dot in front. */
  readonly fullName: string;
  readonly options: ContractOptions;
  /** The properties that `@ProtoIgnore` keeps off the wire. */
  readonly ignored: readonly Key[];
  /** Whether every stray key is refused. */
  readonly isStrict: boolean;
  /**
   * From the root of the hierarchy down to the class itself. No `next` leads to the level of an
   * `unknownSubType`: it has no members, and its one unknown field is the subtype.
   */
  readonly levels: readonly LevelPlan[];
  readonly extensible: boolean;
  /** The `validate` schemas of the class and its bases. Undefined where there is none. */
  readonly rules?: readonly StandardSchema[];
  /** Runs the callbacks of a phase. A phase without any is missing. */
  readonly callbacks: Partial<Record<Phase, (owner: object) => void>>;
}

export const labelOf = (key: Key): string =>
  typeof key === 'string' ? `.${key}` : `[${String(key)}]`;

/** What follows from a member's key. A precompiled module states only what differs from it. */
export function plainMember(
  number: number,
  key: Key,
  value: ValuePlan,
  isPublic = true,
): Pick<
  MemberPlan,
  'number' | 'key' | 'value' | 'label' | 'replaces' | 'specifiedKey' | 'shouldSerializeKey'
> {
  return {
    number,
    key,
    value,
    label: labelOf(key),
    replaces: 'never',
    ...guardKeysOf(key, isPublic),
  };
}

export type GuardKeys = Pick<MemberPlan, 'specifiedKey' | 'shouldSerializeKey'>;

export function guardKeysOf(key: Key, isPublic: boolean): GuardKeys {
  const name = typeof key === 'string' && isPublic ? key : undefined;
  return {
    specifiedKey: name && `${name}Specified`,
    shouldSerializeKey: name && `shouldSerialize${name[0].toUpperCase()}${name.slice(1)}`,
  };
}

/** Whether two members are one property, as when a subclass annotates its base's again. */
export function isSameProperty(a: MemberPlan, b: MemberPlan): boolean {
  // Two classes may each have their own private property of one name.
  return a === b || (a.key === b.key && a.union === b.union && !a.label.startsWith('.#'));
}

/** Whether `owner[name]` is the way to the member's property, which may hold a union. */
export function hasPlainProperty({ key, union, access, label }: MemberPlan): boolean {
  if (union === undefined) return !access && typeof key === 'string';
  return typeof union === 'string' && !(union in Object.prototype) && !label.startsWith('.#');
}

export function membersOf({ levels }: Pick<ClassPlan, 'levels'>): MemberPlan[] {
  return levels.flatMap((level) => level.members);
}

/** The message that holds the members which the class itself declares. */
export function ownLevel({ levels }: ClassPlan): LevelPlan {
  return levels[levels.length - 1];
}

/** The classes directly below a level: its subtypes, and the class for unknown ones. */
export function subClassesOf({ subTypes, unknownSubType }: LevelPlan): Class[] {
  return subTypes.map(({ type }) => type).concat(unknownSubType ?? []);
}

export function isCollection(value: ValuePlan): value is ListPlan | MapPlan {
  return value.kind === 'list' || value.kind === 'map';
}

/** Whether a second occurrence of the field adds to the first, rather than replacing it. */
export function isMergeable(value: ValuePlan): boolean {
  if (value.kind === 'wrapper') return isMergeable(value.inner);
  if (value.kind === 'surrogate') return isMergeable(value.wire);
  if (value.kind === 'builtIn') return !!value.codec.merges;
  return value.kind === 'message' || isCollection(value);
}

export function isNumberOnWire(value: ValuePlan): value is ScalarPlan {
  return value.kind === 'scalar' && value.codec.wireType !== LENGTH;
}

/** Whether the items are numbers on the wire, which a packed field can hold. */
export function isPackable(item: ValuePlan): boolean {
  return item.kind === 'surrogate' ? isPackable(item.wire) : isNumberOnWire(item);
}

/** Whether null is a value of the type itself, and so goes to its writer. */
export function takesNull(value: ValuePlan): boolean {
  return value.kind === 'boxed' || (value.kind === 'surrogate' && !!value.conversion.takesNull);
}

export function holdsNull(value: ValuePlan): boolean {
  return takesNull(value) || value.kind === 'wrapper';
}

/** Whether one of the kinds of a box holds the value exactly. */
export function holdsExactly(kind: ValuePlan, boxed: unknown): boolean {
  return 'codec' in kind ? kind.codec.holds(boxed) : boxed instanceof (kind as MessagePlan).type;
}

/** The kind of a box that the value is written as. */
export function kindOf({ layout }: BoxedPlan, boxed: unknown): ValuePlan | undefined {
  return layout.find(({ value }) => holdsExactly(value, boxed))?.value;
}

/** The values directly inside a value. */
export function partsOf(value: ValuePlan): readonly ValuePlan[] {
  switch (value.kind) {
    case 'boxed':
      return value.layout.map((kind) => kind.value);
    case 'surrogate':
      return [value.wire];
    case 'wrapper':
      return [value.inner];
    case 'list':
      return [value.item];
    case 'map':
      return [value.key, value.value];
    default:
      return [];
  }
}
