import type { Reader } from './reader.js';
import { FIXED32, VARINT } from './tags.js';

/**
 * How many length-delimited fields with a tag of one or two bytes follow each other, from after
 * the first tag. It may count too few, and validates nothing: it only sizes a list.
 */
export function countRun({ bytes, end, elementsLeft }: Reader, pos: number, tag: number): number {
  const first = tag < 128 ? tag : (tag & 127) | 128;
  let count = 1;
  for (; pos + 2 < end && count < elementsLeft; count++) {
    const length = bytes[pos];
    if (length < 128) pos += 1 + length;
    else if (bytes[pos + 1] < 128) pos += 2 + (length & 127) + (bytes[pos + 1] << 7);
    else break;
    if (pos + 1 >= end || bytes[pos++] !== first || (tag > 127 && bytes[pos++] !== tag >> 7)) break;
  }
  return count;
}

/** How many whole items stand between the reader's position and its end. */
export function countPacked(reader: Reader, wireType: number): number {
  const { bytes, end, view } = reader;
  let { pos } = reader;
  let count = end - pos;
  if (wireType !== VARINT) return count >>> (wireType === FIXED32 ? 2 : 3);
  // Each byte with its top bit set is one that ends no item.
  if (view && count >= 4) {
    for (; pos + 4 < end; pos += 4) count -= countTopBits(view.getInt32(pos, true));
    return count - countTopBits(view.getInt32(end - 4, true) >>> ((pos + 4 - end) * 8));
  }
  for (; pos < end; pos++) count -= bytes[pos] >> 7;
  return count;
}

/** The multiplication adds the four bytes up in the highest. */
const countTopBits = (word: number): number =>
  Math.imul((word >>> 7) & 0x01010101, 0x01010101) >>> 24;
