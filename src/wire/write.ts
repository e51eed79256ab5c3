import { TWO_TO_32 } from './bits.js';
import { FIELD_ROOM, varintSize } from './tags.js';
import type { Writer } from './writer.js';

/** Writes a value at `pos` and returns the position after it. */
export type Write<T = unknown> = (writer: Writer, pos: number, value: T) => number;

/** Writes a tag, and leaves room for a number after it. The number writers rely on that room. */
export function writeTag(writer: Writer, pos: number, tag: number): number {
  return writeVarint32(writer.reserve(pos, FIELD_ROOM), pos, tag);
}

/** Writes the low 32 bits of `value` as an unsigned number. */
export function writeVarint32(bytes: Uint8Array, pos: number, value: number): number {
  while ((value & ~127) !== 0) {
    bytes[pos++] = value | 128;
    value >>>= 7;
  }
  bytes[pos] = value;
  return pos + 1;
}

/**
 * Writes a number below 2^28 with one branch and one store, since the lengths of real numbers are
 * hard to predict. It may touch one byte after the number.
 */
export function writeVarint28(view: DataView, pos: number, value: number): number {
  // Adding the upper bits to a number moves them up by one, which frees the top bit of a byte.
  const spread = value + (value & ~0x7f);
  if (value < 0x4000) {
    const isLonger = (0x7f - value) >>> 31;
    view.setInt16(pos, spread | (isLonger << 7), true);
    return pos + 1 + isLonger;
  }
  const isLonger = (0x1fffff - value) >>> 31;
  const twice = spread + (spread & ~0x7fff);
  view.setInt32(pos, (twice + (twice & ~0x7fffff)) | 0x8080 | (isLonger << 23), true);
  return pos + 3 + isLonger;
}

export function writeVarint64(bytes: Uint8Array, pos: number, low: number, high: number): number {
  if (high === 0) return writeVarint32(bytes, pos, low);
  bytes[pos] = low | 128;
  bytes[pos + 1] = (low >>> 7) | 128;
  bytes[pos + 2] = (low >>> 14) | 128;
  bytes[pos + 3] = (low >>> 21) | 128;
  const middle = (low >>> 28) | ((high & 7) << 4);
  if (high >>> 3 === 0) {
    bytes[pos + 4] = middle;
    return pos + 5;
  }
  bytes[pos + 4] = middle | 128;
  return writeVarint32(bytes, pos + 5, high >>> 3);
}

export function writeZigZag64(bytes: Uint8Array, pos: number, low: number, high: number): number {
  const sign = high >> 31;
  return writeVarint64(bytes, pos, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

export function writeFixed32(bytes: Uint8Array, pos: number, value: number): number {
  bytes[pos] = value;
  bytes[pos + 1] = value >>> 8;
  bytes[pos + 2] = value >>> 16;
  bytes[pos + 3] = value >>> 24;
  return pos + 4;
}

export function writeFixed64(bytes: Uint8Array, pos: number, low: number, high: number): number {
  return writeFixed32(bytes, writeFixed32(bytes, pos, low), high);
}

/** The upper 32 bits of a safe integer in two's complement; `value | 0` is the lower. */
export function highWord(value: number): number {
  return Math.floor(value / TWO_TO_32) | 0;
}

export function writeRaw(writer: Writer, pos: number, value: Uint8Array): number {
  const { length } = value;
  const bytes = writer.reserve(pos, length);
  // For something as short as an id, a loop is faster than the call into native code.
  if (length > 16) bytes.set(value, pos);
  else for (let index = 0; index < length; index++) bytes[pos + index] = value[index];
  return pos + value.length;
}

/**
 * Puts the length before a body that was written from `start` to `end`, with one byte left free in
 * front of it. Returns the new end: the body moves when one byte is too few.
 */
export function endLength(writer: Writer, start: number, end: number): number {
  if (end - start > 127) return endLongLength(writer, start - 1, start, end);
  writer.bytes[start - 1] = end - start;
  return end;
}

/** As `endLength`, with the bytes from `lengthPos` to `start` left free. */
export function endLongLength(
  writer: Writer,
  lengthPos: number,
  start: number,
  end: number,
): number {
  const shift = lengthPos + varintSize(end - start) - start;
  const bytes = writer.reserve(end, shift);
  if (shift !== 0) bytes.copyWithin(start + shift, start, end);
  writeVarint32(bytes, lengthPos, end - start);
  return end + shift;
}
