// What values take in bytes, as measured in 64-bit V8 without compressed pointers. Other engines
// need about as much, or less.
import { NodeBuffer } from './bytes.js';

/** Eight bytes, and a margin for what a heap loses between its objects. */
export const SLOT = 9;
/** A number that is no small integer, outside an array of numbers. */
export const BOXED_NUMBER = 16;
export const BIGINT = 24;
export const OBJECT = 24;
export const DATE = 120;
/** A Buffer or a typed array, without its items and its ArrayBuffer. */
export const VIEW = 104;
export const ARRAY_BUFFER = 96;
/** A slot of an array that grows, and so keeps up to half as many again in reserve. */
export const GROWING_SLOT = 12;
/** An entry of a table that has just doubled. A record has a table, or a shape for each key. */
export const ENTRY = { set: 40, map: 56, record: 112 } as const;
/** Text of 13 or more characters that was joined from parts, which an engine keeps apart. */
const JOINED_TEXT = 160;

/** Text of one byte a character. From 13 on it may be a slice, which keeps its source. */
export const sizeOfText = (length: number): number =>
  length > 12 ? length + 40 : length > 1 ? length + 22 : 0;

export const sizeOfJoinedText = (length: number): number =>
  length > 12 ? JOINED_TEXT : sizeOfText(length);

/** A copy of bytes. On Node, short ones share an ArrayBuffer. */
export const sizeOfBytes = (length: number): number =>
  VIEW + length + (NodeBuffer && length > 0 && length < 4096 ? SLOT : ARRAY_BUFFER + SLOT);

/** The store of an array that is made for `count` items. */
export const sizeOfSlots = (count: number): number => 16 + SLOT * count;

/** What adding to an array of `length` items may take beyond their slots: room for 16 more. */
export const sizeOfGrowth = (length: number): number => (length < 32 ? sizeOfSlots(16) : 0);

/** An object with `count` properties. Beyond 1,020, an engine keeps them in a table. */
export function sizeOfObject(count: number): number {
  return OBJECT + SLOT * (count > 1020 ? 3 * 2 ** Math.ceil(Math.log2(count * 1.5)) : count);
}

/** A value that is no contract, without the objects in it. Text is taken to be shared. */
export function sizeOf(value: unknown): number {
  // With its scope, and the table that it gets when a compiler gives it a name.
  if (typeof value === 'function') return 344;
  if (typeof value !== 'object' || !value) return 0;
  if (Array.isArray(value)) return 32 + (value.length && sizeOfSlots(value.length));
  if (value instanceof Map) return 184 + (value.size > 4 ? value.size * ENTRY.map : 0);
  if (value instanceof Set) return 152 + (value.size > 4 ? value.size * ENTRY.set : 0);
  if (value instanceof Date) return DATE;
  if (ArrayBuffer.isView(value)) return VIEW + ARRAY_BUFFER + value.byteLength;
  return sizeOfObject(Object.keys(value).length || 4);
}
