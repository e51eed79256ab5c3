import { invalidValue } from '../errors/fault.js';
import { doubleAt, floatAt } from '../wire/bits.js';
import type { Reader } from '../wire/reader.js';
import { FIXED32, FIXED64 } from '../wire/tags.js';
import { writeFixed32, writeFixed64 } from '../wire/write.js';
import type { ScalarCodec } from './codec.js';

// .NET's NaN has its sign bit set; everyone else's does not.
const SIGN_BIT = 1 << 31;
const FLOAT_NAN = 0x7fc00000;
const DOUBLE_NAN_HIGH = 0x7ff80000;

const FLOAT = 'a number within the range of a float';

const readFloat = (reader: Reader): number => floatAt(reader.bytes, reader.advance(4));
const readDouble = (reader: Reader): number => doubleAt(reader.bytes, reader.advance(8));

const overflowsFloat = (value: number): boolean =>
  !Number.isFinite(Math.fround(value)) && Number.isFinite(value);

export function doubleCodec(dotNetNaN: boolean): ScalarCodec<number> {
  const nanHigh = dotNetNaN ? DOUBLE_NAN_HIGH | SIGN_BIT : DOUBLE_NAN_HIGH;
  return {
    protoType: 'double',
    primitive: 'double',
    zero: 0,
    skipsZero: 'everywhere',
    holds: (value) => typeof value === 'number',
    // Unlike `===`, an identity tells -0 from 0 and knows NaN.
    identity: (value) => value,
    wireType: FIXED64,
    write: (writer, pos, value) => {
      if (typeof value !== 'number') invalidValue('a number', value);
      if (value !== value) return writeFixed64(writer.bytes, pos, 0, nanHigh);
      writer.view.setFloat64(pos, value, true);
      return pos + 8;
    },
    read: readDouble,
    otherWireTypes: 1 << FIXED32,
    readOther: readFloat,
  };
}

export function floatCodec(dotNetNaN: boolean): ScalarCodec<number> {
  const nan = dotNetNaN ? FLOAT_NAN | SIGN_BIT : FLOAT_NAN;
  return {
    protoType: 'float',
    primitive: 'float',
    zero: 0,
    skipsZero: 'everywhere',
    holds: (value) => typeof value === 'number' && Object.is(Math.fround(value), value),
    identity: (value) => (typeof value === 'number' ? Math.fround(value) : value),
    wireType: FIXED32,
    write: (writer, pos, value) => {
      if (typeof value !== 'number' || overflowsFloat(value)) invalidValue(FLOAT, value);
      if (value !== value) return writeFixed32(writer.bytes, pos, nan);
      writer.view.setFloat32(pos, value, true);
      return pos + 4;
    },
    read: readFloat,
    otherWireTypes: 1 << FIXED64,
    readOther: (reader) => {
      const value = readDouble(reader);
      if (overflowsFloat(value)) {
        reader.fail('INVALID_VALUE', `expected ${FLOAT}, got ${value}`, reader.pos - 8);
      }
      return Math.fround(value);
    },
  };
}
