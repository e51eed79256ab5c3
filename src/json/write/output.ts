import { setEntry } from '../../plan/access.js';
import { mayBeIndex, rememberOrder, type JsonLeaf, type JsonRecord } from '../tree.js';

/** Adds one property to an object that is being written, and returns the object. */
export type AddProperty<Json> = (object: Json, value: Json) => Json;

/** Builds JSON, as values or as text. Text is not made from values, which cannot keep a Map's order. */
export interface Output<Json = unknown> {
  leaf(value: JsonLeaf): Json;
  /** A double that must stay a number, even if it is -0. */
  number(value: number): Json;
  array(items: Json[]): Json;
  openObject(): Json;
  property(key: string): AddProperty<Json>;
  closeObject(object: Json): Json;
  /** An object whose keys are data. */
  entries(keys: string[], values: Json[]): Json;
  /** The properties of two objects in one. */
  join(first: Json, second: Json): Json;
}

export const treeOutput: Output = {
  leaf: (value) => value,
  number: (value) => value,
  array: (items) => items,
  openObject: () => ({}),
  property: (key) =>
    key in Object.prototype || mayBeIndex(key)
      ? (object, value) => (setEntry(object as JsonRecord, key, value), object)
      : (object, value) => (((object as JsonRecord)[key] = value), object),
  closeObject: (object) => object,
  entries: (keys, values) => {
    const record = {};
    for (let index = 0; index < keys.length; index++) setEntry(record, keys[index], values[index]);
    if (keys.length > 1 && keys.some(mayBeIndex)) rememberOrder(record, keys);
    return record;
  },
  join: (first, second) => ({ ...(first as JsonRecord), ...(second as JsonRecord) }),
};

// eslint-disable-next-line no-control-regex -- these are what JSON escapes
const NEEDS_ESCAPE = /["\\\x00-\x1f]/;

const quote = (text: string): string =>
  NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;

export const textOutput: Output<string> = {
  leaf: (value) => (typeof value === 'string' ? quote(value) : `${value}`),
  number: (value) => (Object.is(value, -0) ? '-0' : `${value}`),
  array: (items) => `[${items.join()}]`,
  openObject: () => '',
  property: (key) => {
    const [first, later] = ['{', ','].map((lead) => [lead, quote(key), ':'].join(''));
    return (object, value) => (object === '' ? first + value : object + later + value);
  },
  closeObject: (object) => (object === '' ? '{}' : `${object}}`),
  entries: (keys, values) => `{${keys.map((key, at) => `${quote(key)}:${values[at]}`).join()}}`,
  join: (first, second) => (second === '{}' ? first : `${first.slice(0, -1)},${second.slice(1)}`),
};

/** Lays compact JSON out as `JSON.stringify` does. */
export function indented(text: string, spaces: number): string {
  let depth = 0;
  let isInString = false;
  const newLine = (): string => `\n${' '.repeat(depth * spaces)}`;
  return text.replace(/\\.|\{\}|\[\]|["{}[\],:]/g, (token) => {
    if (token === '"') isInString = !isInString;
    if (isInString || token === '"' || token.length > 1) return token;
    if (token === ':') return ': ';
    if (token === '}' || token === ']') return (depth--, newLine() + token);
    if (token !== ',') depth++;
    return token + newLine();
  });
}
