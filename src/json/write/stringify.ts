// JSON.stringify is the fastest way to text, but it sorts integer keys and writes -0 as 0. So those
// reach it behind a mark, which is then cut out. The mark is random, and no text ever shows it.
import { mayBeIndex } from '../tree.js';
import type { Writing } from './context.js';

let mark: string | undefined;

function marked(text: string, writing: Writing): string {
  writing.hasMarks = true;
  mark ??= `@${[0, 1].map(() => Math.random().toString(36).slice(2)).join('')}`;
  return mark + text;
}

/** The key of a Map's entry, which has to keep its place. */
export const orderedKey = (key: string, writing: Writing): string =>
  writing.isForText && mayBeIndex(key) ? marked(`:${key}`, writing) : key;

/** A double that has to stay a number, even if it is -0. */
export const exactNumber = (value: number, writing: Writing): unknown =>
  writing.isForText && Object.is(value, -0) ? marked('-0', writing) : value;

export function stringify(json: unknown, indent: number | undefined, writing: Writing): string {
  const text = JSON.stringify(json, undefined, indent);
  return writing.hasMarks ? text.replaceAll(`${mark}:`, '').replaceAll(`"${mark}-0"`, '-0') : text;
}
