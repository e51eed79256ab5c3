import { isBuiltIn } from '../errors/describe.js';
import { copyOf } from '../wire/bytes.js';
import type { Reader } from '../wire/reader.js';
import type { Write } from '../wire/write.js';
import { copyDate } from './date-remainder.js';
import type { TimeValue } from './time-values.js';

/** What every type without members of its own knows about its values. */
export interface ValueRules<T = unknown> {
  /** The type in a .proto file, such as `sint32` or `.bcl.DateTime`. */
  readonly protoType: string;
  /** What a missing map key, map value or root reads as. */
  readonly zero: T;
  /** Where protobuf-net leaves a zero off: as a member, in a map entry or null wrapper, or both. */
  readonly skipsZero: 'never' | 'member' | 'entry' | 'everywhere';
  /** Whether the value can be written and would be read back unchanged. */
  holds(value: unknown): boolean;
  /** Maps values that count as equal to one primitive. Without it, `===` decides. */
  identity?(value: unknown): unknown;
  /** Present for dates and durations. */
  readonly time?: TimeValue;
}

/** A type that is one value on the wire. */
export interface ScalarCodec<T = unknown> extends ValueRules<T> {
  readonly wireType: number;
  /** Names the fast path that is right for the codec's small values, such as `int32` or `bigint`. */
  readonly primitive?: string;
  /** Checks the value and writes it. The caller has made room for a number. */
  readonly write: Write;
  readonly read: (reader: Reader) => T;
  /** Other wire types that protobuf-net reads as this type, as a mask of `1 << wireType`. */
  readonly otherWireTypes?: number;
  readOther?(reader: Reader, tag: number): T;
}

/** A type that is a small fixed message on the wire, such as a date. */
export interface BodyCodec<T = unknown> extends ValueRules<T> {
  /** Checks the value and writes the fields of the message. */
  readonly writeBody: Write;
  readonly readBody: (reader: Reader, endTag: number, existing?: unknown) => T;
  /** Whether `readBody` merges into the existing value. */
  readonly merges?: boolean;
  /** protobuf-net reads dates and durations in their fixed-size form too. */
  readonly readFixed64?: (reader: Reader) => T;
}

export type Codec<T = unknown> = ScalarCodec<T> | BodyCodec<T>;

/** Says why a type cannot be used with its options. */
export type Refuse = (reason: string) => never;

/** A test for one value, such as a zero or a default, by the codec's own idea of equality. */
export function matcherOf(codec: Codec, expected: unknown): (value: unknown) => boolean {
  const { identity } = codec;
  if (!identity) return (value) => value === expected;
  const expectedIdentity = identity(expected);
  const matches = (value: unknown): boolean => Object.is(identity(value), expectedIdentity);
  if (!isBuiltIn(expected, Uint8Array)) return matches;
  // The identity of long bytes costs far more than writing them.
  return (value) => (value as Uint8Array | null)?.length === expected.length && matches(value);
}

/** Dates and bytes can be changed, so no two objects may share one zero or default. */
export function unshared(value: unknown): unknown {
  return constant(value)();
}

/** Makes the value each time, as a member's `absent` does. */
export function constant(value: unknown): () => unknown {
  if (isBuiltIn(value, Uint8Array)) return () => copyOf(value);
  return isBuiltIn(value, Date) ? () => copyDate(value) : () => value;
}
