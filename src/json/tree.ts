// Parsed JSON, with what a plain value cannot hold: every digit of a number, and the order of keys.
import { describe, isPlainObject } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { setEntry, setOwn } from '../plan/access.js';

export type JsonLeaf = null | boolean | number | string;
export type JsonRecord = Record<string, unknown>;

/** A JSON number whose digits a double would change. */
export class NumberText {
  constructor(readonly text: string) {}
}

export function numberFrom(digits: string): number | NumberText {
  const value = +digits;
  const isExact = Math.abs(value) <= Number.MAX_SAFE_INTEGER && `${value}` === digits;
  return isExact ? value : new NumberText(digits);
}

/** The content of an Any, which need not go through base64 on its way to the member. */
export class PackedBytes {
  constructor(readonly bytes: Uint8Array) {}
}

export function invalidJson(expected: string, json: unknown, fix = ''): never {
  let found = Array.isArray(json) ? 'an array' : isPlainObject(json) ? 'an object' : describe(json);
  if (json instanceof NumberText) found = describe(json.text).slice(1, -1);
  throw new Fault('INVALID_VALUE', `expected ${expected}, got ${found}${fix}`);
}

export const asRecord = (json: unknown, expected = 'an object'): JsonRecord =>
  isPlainObject(json) ? json : invalidJson(expected, json);

export const asArray = (json: unknown, expected = 'an array'): unknown[] =>
  Array.isArray(json) ? json : invalidJson(expected, json);

const keyOrders = new WeakMap<object, readonly string[]>();

/** An object lists such keys first and ascending, which would reorder the entries of a Map. */
export function mayBeIndex(key: string): boolean {
  const code = key.charCodeAt(0);
  return code >= 0x30 && code <= 0x39;
}

/** Builds an object from keys that are data, and notes their order where the object loses it. */
export class RecordBuilder {
  readonly record: JsonRecord = {};
  private order: string[] | undefined;
  private isSparse = false;

  add(key: string, value: unknown): void {
    const { record } = this;
    if (!mayBeIndex(key)) {
      this.order?.push(key);
      return setOwn(record, key, value);
    }
    (this.order ??= Object.keys(record)).push(key);
    // What setEntry does against a waste of memory is slow, and lasts.
    if (this.isSparse) record[key] = value;
    else setEntry(record, key, value);
    this.isSparse ||= +key > 9;
  }

  finish(): JsonRecord {
    if (this.order && this.order.length > 1) keyOrders.set(this.record, this.order);
    return this.record;
  }
}

/** The keys in the order in which they were written, unless the object has changed since. */
export function keysInOrder(record: JsonRecord): readonly string[] {
  const keys = Object.keys(record);
  const order = keyOrders.get(record);
  const isCurrent =
    order?.length === keys.length && order.every((key) => Object.hasOwn(record, key));
  return isCurrent ? order : keys;
}

let prefix: string | undefined;

/** Random text that no input has. With a number after it, it holds the place of something else. */
export const placeholderPrefix = (): string =>
  (prefix ??= `@${[0, 1].map(() => Math.random().toString(36).slice(2)).join('')}:`);
