// CRC-32 as in zlib. A checksum is a polynomial over GF(2), with x^0 in the top bit.
const timesX = (value: number): number => (value >>> 1) ^ (-(value & 1) & 0xedb88320);
const X_TO_8 = 1 << 23;

function multiply(left: number, right: number): number {
  let product = 0;
  for (; left; left <<= 1, right = timesX(right)) product ^= (left >> 31) & right;
  return product;
}

let table: Int32Array | undefined;

/** As a signed number. `crc` is the checksum of what came before `start`. */
export function crc32(bytes: Uint8Array, start: number, end: number, crc = 0): number {
  const steps = (table ??= new Int32Array(256).map((_, byte) => multiply(byte, X_TO_8)));
  for (crc = ~crc; start < end;) crc = steps[(crc ^ bytes[start++]) & 255] ^ (crc >>> 8);
  return ~crc;
}

const BLOCK = 512;

/**
 * Checksums ranges of one input, in the order of their starts. `bytes` holds the input from `base`.
 * Torn records claim long ranges that overlap, and reading each would take quadratic time. So this
 * keeps a running checksum at every block, and uses crc(a + b) = crc(a) * x^bits(b) ^ crc(b).
 */
export function rangeChecksums(): (
  bytes: Uint8Array,
  base: number,
  start: number,
  end: number,
) => number {
  let first = 0;
  let sums: number[] = [];
  return (bytes, base, start, end) => {
    if (end - start < 4 * BLOCK) return crc32(bytes, start, end);
    const from = Math.ceil((base + start) / BLOCK);
    const to = Math.floor((base + end) / BLOCK);
    if (sums[from - first] === undefined) [first, sums] = [from, [0]];
    for (let next; (next = first + sums.length) <= to;) {
      sums.push(crc32(bytes, (next - 1) * BLOCK - base, next * BLOCK - base, sums.at(-1)));
    }
    let crc = crc32(bytes, start, from * BLOCK - base) ^ sums[from - first];
    for (let count = (to - from) * BLOCK, power = X_TO_8; count; count >>>= 1) {
      if (count & 1) crc = multiply(crc, power);
      power = multiply(power, power);
    }
    return crc32(bytes, to * BLOCK - base, end, crc ^ sums[to - first]);
  };
}
