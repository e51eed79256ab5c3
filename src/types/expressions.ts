import type { Refuse, ScalarCodec } from './codec.js';
import { checkedEnum } from './enums.js';
import type { NamedTypes } from './named-types.js';
import { ticksValue } from './time-values.js';

export type { Boxed, NamedTypes } from './named-types.js';

/** A class. It may be abstract, and its constructor may be private. */
export type Class<T = object> = NewableFunction & { prototype: T };

/** Describes a value on the wire: a name, a class, `() => Class`, `[item]` or a built type. */
export type TypeExpression =
  keyof NamedTypes | Class | ProtoType | readonly [TypeExpression] | (() => TypeExpression);

/** The JavaScript value that a type expression reads as. */
export type ValueOf<Type> = [TypeExpression] extends [Type]
  ? unknown
  : Type extends keyof NamedTypes
    ? NamedTypes[Type]
    : Type extends ProtoType<infer Value>
      ? Value
      : Type extends readonly [infer Item]
        ? ValueOf<Item>[]
        : Type extends () => infer Result
          ? ValueOf<Result>
          : Type extends Class<infer Instance>
            ? Instance
            : never;

/** Converts between your own type and the value that stands for it on the wire. */
export interface Conversion<Value, Wire> {
  /** Gives the value to write. It is not called for null or undefined. */
  toWire(value: Value): Wire;
  /** Builds your value from the one that was read. */
  fromWire(wire: Wire): Value;
  /**
   * Makes null a value like any other.
   * @internal
   */
  readonly takesNull?: boolean;
  /**
   * Marks the conversion of `tupleOf`, which a precompiled module refers to as it is.
   * @internal
   */
  readonly isTuple?: boolean;
}

/** The integer type of a C# enum. One of 8 or 16 bits has the bytes of `'int32'`. */
export type UnderlyingType = 'int32' | 'uint32' | 'int64' | 'uint64';

/**
 * Checks an enum, or gives an integer another JavaScript value.
 * @internal
 */
export type Adapt = (integer: ScalarCodec, refuse: Refuse, values?: object) => ScalarCodec;

/**
 * What a `ProtoType` was built from.
 * @internal
 */
export type TypeForm =
  | { kind: 'asNumber' | 'asTicks'; name: string; adapt?: typeof ticksValue }
  | { kind: 'asString'; name: string; adapt: Adapt }
  | { kind: 'enum' | 'asName'; values: object; name?: string; underlying: string; adapt: Adapt }
  | { kind: 'set'; item: TypeExpression }
  | { kind: 'map'; container: 'map' | 'record'; key: TypeExpression; value: TypeExpression }
  | { kind: 'boxed'; layout: Readonly<Record<number, TypeExpression>> }
  | {
      kind: 'surrogate';
      wire: TypeExpression;
      conversion: Conversion<unknown, unknown>;
      isTuple?: true;
    };

/** A type made by `enumOf`, `mapOf`, `surrogate` or the like, whose values are `Value`. */
export class ProtoType<Value = unknown> {
  /** Carries the value's type for the compiler. It does not exist at run time. */
  declare readonly '~value': Value;
  /** @internal */
  readonly shape: TypeForm;

  /** @internal */
  constructor(shape: TypeForm) {
    this.shape = shape;
  }
}

/** A 64-bit integer as a number instead of a bigint. A value beyond 2^53 - 1 is an error. */
export function asNumber(
  name: 'int64' | 'uint64' | 'sint64' | 'fixed64' | 'sfixed64',
): ProtoType<number> {
  return new ProtoType({ kind: 'asNumber', name });
}

/** A date or a duration as a bigint: the exact value of .NET's `Ticks`, in units of 100 ns. */
export function asTicks(name: 'datetime' | 'timespan'): ProtoType<bigint> {
  return new ProtoType({ kind: 'asTicks', name, adapt: ticksValue });
}

/**
 * A numeric enum or const object. Numbers that it does not declare are kept.
 * @param name What a schema calls the enum.
 */
export function enumOf<Enum extends Readonly<Record<string, string | number>>>(
  values: Enum,
  name?: string,
  underlying?: 'int32' | 'uint32',
): ProtoType<Extract<Enum[keyof Enum], number>>;
/** A const object of bigints, for a C# enum over `long` or `ulong`. Any bigint in range is kept. */
export function enumOf(
  values: Readonly<Record<string, bigint>>,
  name: string | undefined,
  underlying: 'int64' | 'uint64',
): ProtoType<bigint>;
export function enumOf(values: object, name?: string, underlying = 'int32'): ProtoType {
  return new ProtoType({ kind: 'enum', values, name, underlying, adapt: checkedEnum });
}

/** A Set, with the same bytes as the list `[item]`. */
export function setOf<const Item extends TypeExpression>(
  item: Item,
): ProtoType<Set<ValueOf<Item>>> {
  return new ProtoType({ kind: 'set', item });
}

/** A Map, as protobuf's `map<K, V>` and C#'s `Dictionary<K, V>`. */
export function mapOf<const Key extends TypeExpression, const Value extends TypeExpression>(
  key: Key,
  value: Value,
): ProtoType<Map<ValueOf<Key>, ValueOf<Value>>> {
  return new ProtoType({ kind: 'map', container: 'map', key, value });
}

/** A plain object with string keys, with the same bytes as `mapOf('string', value)`. */
export function recordOf<const Value extends TypeExpression>(
  value: Value,
): ProtoType<Record<string, ValueOf<Value>>> {
  return new ProtoType({ kind: 'map', container: 'record', key: 'string', value });
}

/**
 * A boxed value with your own layout of field numbers and types. A value is written under the
 * lowest number whose type holds it exactly.
 */
export function objectOf<const Layout extends Readonly<Record<number, TypeExpression>>>(
  layout: Layout,
): ProtoType<ValueOf<Layout[keyof Layout]> | null> {
  return new ProtoType({ kind: 'boxed', layout });
}

/**
 * Your own type, carried as another.
 * @example surrogate('string', { toWire: (url: URL) => url.href, fromWire: (s) => new URL(s) })
 */
export function surrogate<const Wire extends TypeExpression, Value>(
  wire: Wire,
  conversion: Conversion<Value, ValueOf<Wire>>,
): ProtoType<Value> {
  return new ProtoType({ kind: 'surrogate', wire, conversion });
}
