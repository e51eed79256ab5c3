// Inline code for the plainest values of the commonest types. Whatever fails a fast path's test
// goes to the codec, so these decide no rule and raise no error.
import type { ScalarCodec } from '../../types/codec.js';
import { float32, float64, HIGH, LOW, words } from '../../wire/bits.js';
import { FIXED32, LENGTH, VARINT } from '../../wire/tags.js';
import { writeString } from '../../wire/write-string.js';
import { writeVarint28 } from '../../wire/write.js';
import { js, type Code, type Fragment, type Scope } from './source.js';

/** Writes `x` to `b` at `p`, where there is room for a number. */
export function writeScalar(scope: Scope, codec: ScalarCodec): Code {
  const isNumber = js`typeof x === 'number'`;
  const varint = (value: Code): Code => js`p = ${scope.ref(writeVarint28)}(w.view, p, ${value});`;
  const fast = (): Fragment => {
    switch (codec.primitive) {
      case 'int32':
      case 'uint32':
        return js`if (${isNumber} && (x & 0xfffffff) === x) ${varint(js`x | 0`)} else`;
      case 'sint32':
        return js`if (${isNumber} && x << 4 >> 4 === x) ${varint(js`x << 1 ^ x >> 31`)} else`;
      case 'fixed32':
      case 'sfixed32':
        return js`if (${isNumber} && (x & 0x7fffffff) === x) { w.view.setInt32(p, x, true); p += 4; } else`;
      case 'bool':
        return js`if (typeof x === 'boolean') b[p++] = x ? 1 : 0; else`;
      case 'double':
        return js`if (${isNumber} && x === x) { w.view.setFloat64(p, x, true); p += 8; } else`;
      case 'float':
        return js`if (${isNumber} && x < 3e38 && x > -3e38) { w.view.setFloat32(p, x, true); p += 4; } else`;
      case 'string':
        return js`if (typeof x === 'string') p = ${scope.ref(writeString)}(w, p, x); else`;
    }
  };
  return js`${fast()} p = ${scope.ref(codec.write)}(w, p, x);`;
}

/** Reads from `b` at `p`, up to `end`, into `v`. */
export function readScalar(scope: Scope, codec: ScalarCodec): Code {
  const { primitive, wireType } = codec;
  const slow = js`{ r.pos = p; v = ${scope.ref(codec.read)}(r); p = r.pos; }`;
  if (!primitive || wireType === LENGTH) return slow;
  if (wireType === VARINT) {
    const convert =
      (primitive === 'sint32' && js`v = v >> 1 ^ -(v & 1);`) ||
      (primitive === 'bool' && js`v = v !== 0;`);
    return js`if (p < end && (v = b[p]) < 128) { p++; ${convert} }
else if (p + 1 < end && b[p + 1] < 128) { v = v & 127 | b[p + 1] << 7; p += 2; ${convert} }
else if (p + 2 < end && b[p + 2] < 128) { v = v & 127 | (b[p + 1] & 127) << 7 | b[p + 2] << 14; p += 3; ${convert} }
else ${slow}`;
  }
  const word = (index: number, at: number): Code =>
    js`${scope.ref(words)}[${index}] = b[p + ${at}] | b[p + ${at + 1}] << 8 | b[p + ${at + 2}] << 16 | b[p + ${at + 3}] << 24;`;
  if (primitive === 'double') {
    return js`if (p + 8 <= end) { ${word(LOW, 0)} ${word(HIGH, 4)} v = ${scope.ref(float64)}[0]; p += 8; } else ${slow}`;
  }
  if (primitive !== 'float') return slow;
  return js`if (p + 4 <= end) { ${word(0, 0)} v = ${scope.ref(float32)}[0]; p += 4; } else ${slow}`;
}

const VIEW_GETTERS: Partial<Record<string, Code>> = {
  double: js`getFloat64`,
  float: js`getFloat32`,
  fixed32: js`getUint32`,
  sfixed32: js`getInt32`,
};

/** Reads the `n` whole items of a long packed list of a fixed width into `l`, from index `i`. */
export function readFixedItems({ primitive = '', wireType }: ScalarCodec): Fragment {
  const getter = VIEW_GETTERS[primitive];
  const size = wireType === FIXED32 ? 4 : 8;
  return (
    getter &&
    js`if (n > 8) for (const view = r.dataView(); n > 0; n--, p += ${size}) l[i++] = view.${getter}(p, true);`
  );
}
