import { invalidValue } from '../errors/fault.js';
import type { Reader } from '../wire/reader.js';
import { FIXED32, FIXED64, VARINT } from '../wire/tags.js';
import { writeFixed32, writeVarint32, writeVarint64, type Write } from '../wire/write.js';
import type { ScalarCodec } from './codec.js';

export const INTEGER_WIRE_TYPES = (1 << VARINT) | (1 << FIXED32) | (1 << FIXED64);

const INT32 = 'an integer from -2147483648 to 2147483647';
const UINT32 = 'an integer from 0 to 4294967295';

const isInt32 = (value: unknown): value is number =>
  typeof value === 'number' && (value | 0) === value;
const isUint32 = (value: unknown): value is number =>
  typeof value === 'number' && value >>> 0 === value;

// A function for each: sharing one makes the composed back end much slower on packed lists.
const writers: Record<string, Write> = {
  int32: (writer, pos, value) =>
    isInt32(value)
      ? writeVarint64(writer.bytes, pos, value, value >> 31)
      : invalidValue(`int32, ${INT32}`, value),
  uint32: (writer, pos, value) =>
    isUint32(value)
      ? writeVarint32(writer.bytes, pos, value | 0)
      : invalidValue(`uint32, ${UINT32}`, value),
  sint32: (writer, pos, value) =>
    isInt32(value)
      ? writeVarint32(writer.bytes, pos, (value << 1) ^ (value >> 31))
      : invalidValue(`sint32, ${INT32}`, value),
  fixed32: (writer, pos, value) =>
    isUint32(value)
      ? writeFixed32(writer.bytes, pos, value)
      : invalidValue(`fixed32, ${UINT32}`, value),
  sfixed32: (writer, pos, value) =>
    isInt32(value)
      ? writeFixed32(writer.bytes, pos, value)
      : invalidValue(`sfixed32, ${INT32}`, value),
};

function tooWide(reader: Reader, start: number): never {
  const reason = 'expected a 32-bit integer, got a wider one. Declare the member with 64 bits';
  reader.fail('INVALID_VALUE', reason, start);
}

/** As protobuf-net: 32 bits, or a negative number extended to 64. Google cuts off the rest. */
function readNarrowVarint(reader: Reader): number {
  const start = reader.pos;
  const low = reader.varint();
  if (reader.high !== 0 && reader.high !== low >> 31) tooWide(reader, start);
  return low;
}

function readAnyWidth(reader: Reader, tag: number, signed: boolean): number {
  if ((tag & 7) === VARINT) return readNarrowVarint(reader);
  if ((tag & 7) === FIXED32) return reader.fixed32();
  const low = reader.fixed64();
  if (reader.high !== (signed ? low >> 31 : 0)) tooWide(reader, reader.pos - 8);
  return low;
}

export function int32Codec(name: string, truncates: boolean): ScalarCodec<number> {
  const signed = name !== 'uint32' && name !== 'fixed32';
  const readVarint = truncates ? (reader: Reader) => reader.varint() : readNarrowVarint;
  const readers: Record<string, (reader: Reader) => number> = {
    int32: readVarint,
    uint32: (reader) => readVarint(reader) >>> 0,
    sint32: (reader) => {
      const bits = readVarint(reader);
      return (bits >>> 1) ^ -(bits & 1);
    },
    fixed32: (reader) => reader.fixed32() >>> 0,
    sfixed32: (reader) => reader.fixed32(),
  };
  return {
    protoType: name,
    primitive: name,
    zero: 0,
    skipsZero: 'everywhere',
    holds: (value) => (signed ? isInt32(value) : isUint32(value)) && !Object.is(value, -0),
    wireType: name.includes('fixed') ? FIXED32 : VARINT,
    write: writers[name],
    read: readers[name],
    otherWireTypes: INTEGER_WIRE_TYPES,
    readOther: (reader, tag) => {
      const bits = readAnyWidth(reader, tag, signed);
      return signed ? bits : bits >>> 0;
    },
  };
}

export function boolCodec(truncates: boolean): ScalarCodec<boolean> {
  return {
    protoType: 'bool',
    primitive: 'bool',
    zero: false,
    skipsZero: 'everywhere',
    holds: (value) => typeof value === 'boolean',
    wireType: VARINT,
    write: (writer, pos, value) => {
      if (typeof value !== 'boolean') invalidValue('a boolean', value);
      writer.bytes[pos] = value ? 1 : 0;
      return pos + 1;
    },
    read: truncates
      ? (reader) => (reader.varint() | reader.high) !== 0
      : (reader) => readNarrowVarint(reader) !== 0,
    otherWireTypes: INTEGER_WIRE_TYPES,
    readOther: (reader, tag) => readAnyWidth(reader, tag, false) !== 0,
  };
}
