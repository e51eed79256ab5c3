// Eight shared bytes that turn floats and bigints into 32-bit words and back without allocating.
const scratch = new ArrayBuffer(8);
export const words = new Int32Array(scratch);
export const float32 = new Float32Array(scratch);
export const float64 = new Float64Array(scratch);
export const int64 = /* @__PURE__ */ new BigInt64Array(scratch);
export const uint64 = /* @__PURE__ */ new BigUint64Array(scratch);

export const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Indexes into `words` of the halves of a 64-bit value. */
export const LOW = isLittleEndian ? 0 : 1;
export const HIGH = 1 - LOW;

export const TWO_TO_32 = 2 ** 32;

export function wordAt(bytes: Uint8Array, pos: number): number {
  return bytes[pos] | (bytes[pos + 1] << 8) | (bytes[pos + 2] << 16) | (bytes[pos + 3] << 24);
}

export function floatAt(bytes: Uint8Array, pos: number): number {
  words[0] = wordAt(bytes, pos);
  return float32[0];
}

export function doubleAt(bytes: Uint8Array, pos: number): number {
  words[LOW] = wordAt(bytes, pos);
  words[HIGH] = wordAt(bytes, pos + 4);
  return float64[0];
}
