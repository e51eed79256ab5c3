import { setEntry } from '../../plan/access.js';
import { mayBeIndex, rememberOrder, type JsonRecord } from '../tree.js';
import type { Writing } from './context.js';

/** An object whose keys are data. Their order survives, although an object sorts its integer keys. */
export function recordInOrder(keys: string[], values: unknown[], writing: Writing): JsonRecord {
  const record: JsonRecord = {};
  for (let index = 0; index < keys.length; index++) setEntry(record, keys[index], values[index]);
  if (keys.every(isSorted)) return record;
  // JSON.stringify asks a proxy for its keys. No proxy reaches the caller, who could not clone it.
  if (writing.isForText) return new Proxy(record, { ownKeys: () => keys });
  rememberOrder(record, keys);
  return record;
}

function isSorted(key: string, index: number, keys: string[]): boolean {
  if (index === 0 || !mayBeIndex(key)) return true;
  const previous = keys[index - 1];
  return +previous < +key && `${+previous >>> 0}` === previous && +previous < 2 ** 31;
}

export function stringify(json: unknown, indent: number | undefined, writing: Writing): string {
  const text = JSON.stringify(json, undefined, indent);
  if (!writing.hasNegativeZero) return text;
  // JSON.stringify writes -0 as 0, so a string that is nowhere in the text stands in for it.
  let mark: string;
  do mark = `-0 ${Math.random()}`;
  while (text.includes(mark));
  const marked = JSON.stringify(json, (_, value) => (Object.is(value, -0) ? mark : value), indent);
  return marked.replaceAll(`"${mark}"`, '-0');
}
