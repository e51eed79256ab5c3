import type { Reader } from './reader.js';
import { FIXED32, VARINT } from './tags.js';

/** How many whole items stand between the reader's position and its end. */
export function countPacked(reader: Reader, wireType: number): number {
  const { bytes, pos, end } = reader;
  if (wireType !== VARINT) return (end - pos) >>> (wireType === FIXED32 ? 2 : 3);
  let count = end - pos;
  for (let index = pos; index < end; index++) count -= bytes[index] >> 7;
  return count;
}
