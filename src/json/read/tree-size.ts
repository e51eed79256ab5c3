// What parsed JSON takes of the heap. It is found before the parse, which cannot be stopped.
// The costs are in bytes, as V8 has them. `npm run bench:memory` compares them with the heap.
// Hidden classes are followed because a bound that took every key for a new one would be several
// times too high for ordinary files, and would refuse some that fit.
import { numberFrom } from '../tree.js';

const OBJECT = 56;
const ARRAY = 48;
const SLOT = 8;
const STRING = 24;
const NUMBER = 16;
const NUMBER_TEXT = 56;
/** The engine makes a class for each key that it has not met after the same keys. */
const CLASS = 104;
/** Where a class branches off another, it copies the list of that one's keys. */
const COPIED_KEY = 24;
/** The engine may forget any more classes than this, and make them again for each object. */
const KEPT_CLASSES = 1000;
/** An object with many keys, or with one that may be an index, is a table. */
const TABLE_ENTRY = 64;
const INDEX_TABLE = 320;
/** The engine ends the process at a list that is a little longer. */
const MOST_VALUES = 1e8;

/** No text costs more for each character, so a short one needs no closer look. */
export const MOST_PER_CHARACTER = 72;

// So that no input can pass a new key for a known one.
const MULTIPLIER = (Math.random() * 2 ** 32) | 1;

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** Stops once the size is past `most`. `isExact` is for the exact parser, whose trees are larger. */
export function treeSizeOf(text: string, isExact: boolean, most: number): number {
  const width = /[^\0-\xff]|\\u/.test(text) ? 2 : 1;
  const mostInClass = isExact ? 16 : 127;
  const classes = new Set<number>();
  // Of the open object: the hash of its keys, their number, and 1 if the last made a class.
  let [hash, keys, isNew] = [0, 0, 0];
  const outer: number[] = [];
  let [size, values] = [0, 0];
  for (let pos = 0; pos < text.length && size <= most; pos++) {
    const code = text.charCodeAt(pos);
    if (code === 0x2c) {
      size += ++values > MOST_VALUES ? Infinity : isExact ? SLOT * 2 : SLOT;
    } else if (code === 0x5b) {
      size += ARRAY + SLOT;
    } else if (code === 0x7b) {
      size += OBJECT + SLOT;
      outer.push(hash, keys, isNew);
      hash = keys = isNew = 0;
    } else if (code === 0x7d) {
      isNew = outer.pop() ?? 0;
      keys = outer.pop() ?? 0;
      hash = outer.pop() ?? 0;
    } else if (code === 0x2d || isDigit(code)) {
      const start = pos;
      while (isDigit(text.charCodeAt(pos + 1))) pos++;
      const isSmall = pos - start < 9 && !isInNumber(text.charCodeAt(pos + 1));
      while (isInNumber(text.charCodeAt(pos + 1))) pos++;
      if (isSmall && !text.startsWith('-0', start)) continue;
      const keepsText = isExact && typeof numberFrom(text.slice(start, pos + 1)) === 'object';
      size += keepsText ? NUMBER_TEXT + pos - start : NUMBER;
    } else if (code === 0x22) {
      const start = pos + 1;
      pos = endOfString(text, start);
      const string = STRING + (pos - start) * width;
      let next = pos + 1;
      while (text.charCodeAt(next) <= 0x20) next++;
      const first = text.charCodeAt(start);
      if (text.charCodeAt(next) !== 0x3a) size += string;
      else if (keys > mostInClass) size += TABLE_ENTRY + string;
      else if (keys === mostInClass || isDigit(first) || first === 0x5c) {
        size += INDEX_TABLE + keys * TABLE_ENTRY + string;
        keys = mostInClass + 1;
      } else {
        for (let at = start; at <= pos; at++) {
          hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(at), MULTIPLIER) >> 1;
        }
        const wasNew = isNew;
        isNew = +!classes.has(hash);
        if (isNew) size += CLASS + string + (wasNew ? 0 : keys * COPIED_KEY);
        if (isNew && classes.size < KEPT_CLASSES) classes.add(hash);
        keys++;
      }
    }
  }
  return size;
}

const isInNumber = (code: number): boolean =>
  isDigit(code) || code === 0x2e || (code | 0x20) === 0x65 || code === 0x2b || code === 0x2d;

/** The position of the closing quote. */
function endOfString(text: string, pos: number): number {
  for (let code; pos < text.length && (code = text.charCodeAt(pos)) !== 0x22;) {
    pos += code === 0x5c ? 2 : 1;
  }
  return pos;
}
