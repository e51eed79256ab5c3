// Inline code for the plainest values of the commonest types. Whatever fails a fast path's test
// goes to the codec, so these decide no rule and raise no error.
import type { ScalarCodec } from '../../types/codec.js';
import { bigintOf, bigintOfZigZag, SHARED_BIGINTS, smallOf } from '../../types/int64.js';
import { doubleAt, floatAt, wordAt } from '../../wire/bits.js';
import { BIGINT } from '../../wire/sizes.js';
import { FIXED32, LENGTH, VARINT } from '../../wire/tags.js';
import { writeString } from '../../wire/write-string.js';
import { writeVarint28 } from '../../wire/write.js';
import { js, property, type Code, type Fragment, type Refer } from './source.js';

/** Writes `value` to `bytes` at `pos`, where there is room for a number. */
export function writeScalar(refer: Refer, codec: ScalarCodec): Code {
  const slow = js`pos = ${refer(codec)}.write(writer, pos, value);`;
  const fast = (test: Code, write: Code): Code => js`if (${test}) {
    ${write}
  } else {
    ${slow}
  }`;
  const isNumber = js`typeof value === 'number'`;
  const varint = (value: Code): Code =>
    js`pos = ${refer(writeVarint28)}(writer.view, pos, ${value});`;
  const fixed = (kind: string, size: number): Code =>
    js`${property(js`writer.view`, `set${kind}`)}(pos, value, true);
    pos += ${size};`;
  switch (codec.primitive) {
    case 'int32':
    case 'uint32':
      return fast(js`${isNumber} && (value & 0xfffffff) === value`, varint(js`value | 0`));
    case 'sint32':
      return fast(
        js`${isNumber} && (value << 4) >> 4 === value`,
        varint(js`(value << 1) ^ (value >> 31)`),
      );
    case 'bigint':
      return fast(js`(small = ${refer(smallOf)}(value)) >= 0`, varint(js`small`));
    case 'fixed32':
      return fast(js`${isNumber} && value >>> 0 === value`, fixed('Uint32', 4));
    case 'sfixed32':
      return fast(js`${isNumber} && (value | 0) === value`, fixed('Int32', 4));
    case 'bool':
      return fast(js`typeof value === 'boolean'`, js`bytes[pos++] = value ? 1 : 0;`);
    case 'double':
      return fast(js`${isNumber} && value === value`, fixed('Float64', 8));
    case 'float':
      return fast(js`${isNumber} && value < 3e38 && value > -3e38`, fixed('Float32', 4));
    case 'string':
      return fast(
        js`typeof value === 'string'`,
        js`pos = ${refer(writeString)}(writer, pos, value);`,
      );
  }
  return slow;
}

/**
 * Writes the first `written` of `count` packed `items`, up to one that needs the codec. With no call
 * in the loop, V8 keeps the numbers and the position in registers.
 */
export function writeFloats({ primitive }: ScalarCodec): Fragment {
  if (primitive !== 'double' && primitive !== 'float') return false;
  const [setter, size] = primitive === 'double' ? ['setFloat64', 8] : ['setFloat32', 4];
  const limit = primitive === 'double' ? js`Infinity` : js`3e38`;
  return js`let written = 0;
    for (const { view } = writer; written < count; written++) {
      const number = items[written];
      if (typeof number !== 'number' || !(Math.abs(number) < ${limit})) break;
      ${property(js`view`, setter)}(pos + written * ${size}, number, true);
    }
    pos += written * ${size};`;
}

const fromShortVarint = (refer: Refer, primitive: string): Fragment =>
  (primitive === 'sint32' && js`value = (value >> 1) ^ -(value & 1);`) ||
  (primitive === 'bool' && js`value = value !== 0;`) ||
  (primitive === 'bigint' && js`value = ${refer(bigintOf)}(value);`) ||
  (primitive === 'zigZagBigint' && js`value = ${refer(bigintOfZigZag)}(value);`);

/** Reads from `bytes` at `pos`, up to `end`, into `value`. */
export function readScalar(refer: Refer, codec: ScalarCodec): Code {
  const { primitive, wireType } = codec;
  const slow = js`reader.pos = pos;
    value = ${refer(codec)}.read(reader);
    pos = reader.pos;`;
  if (!primitive || wireType === LENGTH) return slow;
  if (wireType === VARINT) {
    const convert = fromShortVarint(refer, primitive);
    return js`if (pos < end && (value = bytes[pos]) < 128) {
      pos++;
      ${convert}
    } else if (pos + 1 < end && bytes[pos + 1] < 128) {
      value = (value & 127) | (bytes[pos + 1] << 7);
      pos += 2;
      ${convert}
    } else if (pos + 2 < end && bytes[pos + 2] < 128) {
      value = (value & 127) | ((bytes[pos + 1] & 127) << 7) | (bytes[pos + 2] << 14);
      pos += 3;
      ${typeof codec.zero === 'bigint' && js`if (value >= ${SHARED_BIGINTS}) reader.spend(${BIGINT});`}
      ${convert}
    } else {
      ${slow}
    }`;
  }
  const read = primitive === 'double' ? doubleAt : primitive === 'float' ? floatAt : wordAt;
  const size = wireType === FIXED32 ? 4 : 8;
  const fromView = js`${property(js`reader.view`, VIEW_GETTERS[primitive]!)}(pos, true)`;
  return js`if (pos + ${size} <= end) {
    value = reader.view ? ${fromView} : ${refer(read)}(bytes, pos)${primitive === 'fixed32' && js` >>> 0`};
    pos += ${size};
  } else {
    ${slow}
  }`;
}

const VIEW_GETTERS: Partial<Record<string, string>> = {
  double: 'getFloat64',
  float: 'getFloat32',
  fixed32: 'getUint32',
  sfixed32: 'getInt32',
};

/** Reads the `count` whole items of a long packed list of a fixed width into `items`. */
export function readFixedItems({ primitive = '', wireType }: ScalarCodec): Fragment {
  const getter = VIEW_GETTERS[primitive];
  return (
    !!getter &&
    js`if (count > 8) {
      for (const view = reader.dataView(); count > 0; count--) {
        items[item++] = ${property(js`view`, getter)}(pos, true);
        pos += ${wireType === FIXED32 ? 4 : 8};
      }
    }`
  );
}

/**
 * In the loop over a packed list, reads two varints of one or two bytes each while `item` is below
 * `count`. Which it is, is hard to predict, so no branch asks: map tiles read 15% faster.
 */
export function readVarintPair(refer: Refer, { primitive, wireType }: ScalarCodec): Fragment {
  if (!primitive || wireType !== VARINT) return false;
  const one = js`more = (word >> 7) & 1;
    value = (word & 127) | ((word >> 1) & 0x3f80 & (0 - more));
    pos += 1 + more;
    ${fromShortVarint(refer, primitive)}`;
  return js`if (item < count && pos + 4 <= limit) {
    let word = view.getInt32(pos, true), more;
    if ((word & (word >> 8) & 0x808080) === 0) {
      ${one}
      items[item++] = value;
      word >>= 8 << more;
      ${one}
      items[item] = value;
      continue;
    }
  }`;
}
