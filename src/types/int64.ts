import { invalidValue } from '../errors/fault.js';
import { HIGH, int64, LOW, TWO_TO_32, uint64, words } from '../wire/bits.js';
import { unZigZag, type Reader } from '../wire/reader.js';
import { BIGINT } from '../wire/sizes.js';
import { FIXED32, FIXED64, VARINT } from '../wire/tags.js';
import { highWord, writeFixed64, writeVarint64, writeZigZag64, type Write } from '../wire/write.js';
import type { ScalarCodec } from './codec.js';
import { INTEGER_WIRE_TYPES } from './int32.js';

type WriteWords = typeof writeVarint64;

/** How a JavaScript value stands for 64 bits. */
interface Representation<T> {
  readonly zero: T;
  readonly holds: (value: unknown) => boolean;
  readonly writer: (writeWords: WriteWords) => Write;
  /** Joins `low` and `reader.high`, which were read from `start`. */
  readonly join: (reader: Reader, low: number, start: number) => T;
}

const isInt64 = (value: unknown): value is bigint =>
  typeof value === 'bigint' && BigInt.asIntN(64, value) === value;
const isUint64 = (value: unknown): value is bigint =>
  typeof value === 'bigint' && BigInt.asUintN(64, value) === value;

// Ids, counts and indexes repeat, and each new bigint is an object for the garbage collector.
export const SHARED_BIGINTS = 2 ** 16;
let shared: (bigint | undefined)[] | undefined;

/** For a small integer that is not negative. */
export function bigintOf(value: number): bigint {
  if (value >= SHARED_BIGINTS) return joinInt64(value, 0);
  return ((shared ??= new Array(SHARED_BIGINTS).fill(undefined))[value] ??= BigInt(value));
}

let sharedZigZags: (bigint | undefined)[] | undefined;

/** For a small zigzag number, as the differences between neighbouring coordinates are. */
export function bigintOfZigZag(bits: number): bigint {
  const value = (bits >> 1) ^ -(bits & 1);
  if (bits >= SHARED_BIGINTS) return joinInt64(value, value >> 31);
  return ((sharedZigZags ??= new Array(SHARED_BIGINTS).fill(undefined))[bits] ??= BigInt(value));
}

/** A bigint from 0 to 2^28 - 1 as a number, and -1 for any other value. */
export function smallOf(value: unknown): number {
  if (typeof value !== 'bigint' || BigInt.asUintN(28, value) !== value) return -1;
  int64[0] = value;
  return words[LOW];
}

export function joinInt64(low: number, high: number): bigint {
  words[LOW] = low;
  words[HIGH] = high;
  return int64[0];
}

export function joinUint64(low: number, high: number): bigint {
  words[LOW] = low;
  words[HIGH] = high;
  return uint64[0];
}

/** Exact for safe integers; any other value gives an unsafe one. */
export function joinNumber(low: number, high: number): number {
  return high === low >> 31 ? low : high * TWO_TO_32 + (low >>> 0);
}

function asBigint(name: string, signed: boolean): Representation<bigint> {
  const holds = signed ? isInt64 : isUint64;
  const join = signed ? joinInt64 : joinUint64;
  const refuse = (value: unknown): never =>
    invalidValue(
      `${name}, a bigint from ${signed ? '-(2^63) to 2^63' : '0 to 2^64'} - 1`,
      value,
      typeof value === 'number' ? `. For numbers, declare the type as asNumber('${name}')` : '',
    );
  return {
    zero: 0n,
    holds,
    writer: (writeWords) => (writer, pos, value) => {
      int64[0] = holds(value) ? value : refuse(value);
      return writeWords(writer.bytes, pos, words[LOW], words[HIGH]);
    },
    join: (reader, low) => {
      if (reader.high === 0 && low >= 0 && low < SHARED_BIGINTS) return bigintOf(low);
      reader.spend(BIGINT);
      return join(low, reader.high);
    },
  };
}

function asSafeNumber(name: string, signed: boolean): Representation<number> {
  const expected = `${name} as an integer from ${signed ? '-(2^53 - 1)' : 0} to 2^53 - 1`;
  const fits = (value: unknown): value is number =>
    Number.isSafeInteger(value) && (signed || (value as number) >= 0);
  return {
    zero: 0,
    holds: (value) => fits(value) && !Object.is(value, -0),
    writer: (writeWords) => (writer, pos, value) =>
      fits(value)
        ? writeWords(writer.bytes, pos, value | 0, highWord(value))
        : invalidValue(expected, value),
    join: (reader, low, start) => {
      const value = joinNumber(low, reader.high);
      if (fits(value)) return value;
      const exact = (signed ? joinInt64 : joinUint64)(low, reader.high);
      const reason = `expected ${expected}, got ${exact}. Drop asNumber to read a bigint`;
      return reader.fail('INVALID_VALUE', reason, start);
    },
  };
}

export function int64Codec(name: string, asNumber: boolean): ScalarCodec<bigint | number> {
  const signed = name !== 'uint64' && name !== 'fixed64';
  const fixed = name.includes('fixed');
  const zigZag = name === 'sint64';
  const { zero, holds, writer, join } = (asNumber ? asSafeNumber : asBigint)(name, signed);
  return {
    protoType: name,
    primitive: fixed
      ? undefined
      : asNumber
        ? zigZag
          ? 'sint32'
          : 'uint32'
        : zigZag
          ? 'zigZagBigint'
          : 'bigint',
    zero,
    skipsZero: 'everywhere',
    holds,
    wireType: fixed ? FIXED64 : VARINT,
    write: writer(fixed ? writeFixed64 : zigZag ? writeZigZag64 : writeVarint64),
    read: (reader) => {
      const start = reader.pos;
      const low = fixed ? reader.fixed64() : reader.varint();
      const isShared = zigZag && !asNumber && reader.high === 0 && low >>> 0 < SHARED_BIGINTS;
      if (isShared) return bigintOfZigZag(low);
      return join(reader, zigZag ? unZigZag(reader, low, reader.high) : low, start);
    },
    otherWireTypes: INTEGER_WIRE_TYPES,
    readOther: (reader, tag) => {
      const wireType = tag & 7;
      const start = reader.pos;
      if (wireType !== FIXED32) {
        return join(reader, wireType === VARINT ? reader.varint() : reader.fixed64(), start);
      }
      const low = reader.fixed32();
      reader.high = signed ? low >> 31 : 0;
      return join(reader, low, start);
    },
  };
}
