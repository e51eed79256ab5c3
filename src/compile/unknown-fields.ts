import { nameOf } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { allocate } from '../wire/bytes.js';
import { readLatin1 } from '../wire/read-string.js';
import { takeTag, type Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { varintSize } from '../wire/tags.js';
import type { Writer } from '../wire/writer.js';

// The fields of each level of a hierarchy are a string of one byte a character, which is the
// smallest form and can be shared. It is a property, so that it is found through a proxy, and one
// that is not enumerable, so that listings, spreads and comparisons pass it by.
type Kept = Record<symbol, unknown>;

const DESCRIPTION = 'unknown fields';
const LONGEST_COPIED = 512;
// The bytes of memory for the property with its string, and for each piece of a longer string.
const PROPERTY = 72;
const PIECE = 112;

const keys = new WeakMap<Class, symbol>();

/**
 * `standIns` keeps the fields of the objects that take no new property, once there is such an object.
 * Precompiled modules read it by that name.
 */
export const sealed: { standIns?: WeakMap<object, Kept> } = { standIns: undefined };

export const unknownFieldsKey = (level: Class): symbol =>
  cached(keys, level, () => Symbol(DESCRIPTION));

const load = (owner: object, key: symbol): unknown =>
  sealed.standIns?.get(owner)?.[key] ?? (owner as Kept)[key];

const textOf = (owner: object, key: symbol): string => (load(owner, key) ?? '') as string;

function store(owner: object, key: symbol, value: unknown): void {
  if (Reflect.defineProperty(owner, key, { value, writable: true, configurable: true })) return;
  cached((sealed.standIns ??= new WeakMap()), owner, (): Kept => ({}))[key] = value;
}

/** Keeps a value of another format, such as JSON's unknown keys, under a class that is no level. */
export const keep = (owner: object, holder: Class, value: unknown): void =>
  store(owner, unknownFieldsKey(holder), value);

export const keptOf = (owner: object, holder: Class): unknown =>
  load(owner, unknownFieldsKey(holder));

/** Keeps the field whose tag has just been read, and those with the same tag that follow it. */
export function keepUnknownField(reader: Reader, tag: number, owner: object, level: Class): void {
  const start = reader.pos;
  do skipField(reader, tag);
  while (takeTag(reader, tag));
  let tagText = '';
  for (let left = varintSize(tag); left > 0; left--, tag >>>= 7) {
    tagText += String.fromCharCode(left > 1 ? (tag & 127) | 128 : tag);
  }
  addUnknownFields(reader, owner, level, reader.bytes, start, reader.pos, tagText);
}

/** Puts `tagText` and a range of bytes after the fields that the level has, and counts their memory. */
export function addUnknownFields(
  budget: Pick<Reader, 'spend'>,
  owner: object,
  level: Class,
  bytes: Uint8Array,
  start = 0,
  end = bytes.length,
  tagText = '',
): void {
  const key = unknownFieldsKey(level);
  const earlier = textOf(owner, key);
  const added = tagText.length + end - start;
  // `+` keeps its pieces apart, each with a header that is larger than a small field. `join` copies
  // them into one string, which would take quadratic time for a long one.
  const isCopied = earlier.length + added < LONGEST_COPIED;
  budget.spend(added + (earlier ? 0 : PROPERTY) + (isCopied ? 0 : PIECE));
  const text = readLatin1(bytes, start, end);
  store(owner, key, isCopied ? [earlier, tagText, text].join('') : earlier + tagText + text);
}

function copyText(text: string, bytes: Uint8Array, pos: number): number {
  for (let index = 0; index < text.length; index++) bytes[pos++] = text.charCodeAt(index);
  return pos;
}

export function writeUnknownFields(
  writer: Writer,
  pos: number,
  owner: object,
  key: symbol,
): number {
  const text = textOf(owner, key);
  return text === '' ? pos : copyText(text, writer.reserve(pos, text.length), pos);
}

export const hasUnknownFields = (owner: object, level: Class): boolean =>
  textOf(owner, unknownFieldsKey(level)) !== '';

/** Writes the subtype that an instance of an `unknownSubType` class was read from. */
export function writeUnknownSubType(
  writer: Writer,
  pos: number,
  owner: object,
  type: Class,
): number {
  if (!hasUnknownFields(owner, type)) refuseUnread(type);
  return writeUnknownFields(writer, pos, owner, unknownFieldsKey(type));
}

export function refuseUnread(type: Class): never {
  const reason = `${nameOf(type)} stands for an unknown subtype, but this one was not read from any, or only from JSON. Write a class that has a number`;
  throw new Fault('UNEXPECTED_SUBTYPE', reason);
}

/** A copy of the fields that one level of the object's hierarchy has kept. */
export function unknownFieldsOf(owner: object, level: Class): Uint8Array | undefined {
  const text = textOf(owner, unknownFieldsKey(level));
  if (!text) return undefined;
  const bytes = allocate(text.length);
  copyText(text, bytes, 0);
  return bytes;
}

export function setUnknownFields(owner: object, level: Class, bytes: Uint8Array | undefined): void {
  store(owner, unknownFieldsKey(level), bytes ? readLatin1(bytes, 0, bytes.length) : '');
}

export function copyUnknownFields(source: object, target: object): void {
  for (const holder of [source, sealed.standIns?.get(source) ?? {}]) {
    for (const key of Object.getOwnPropertySymbols(holder)) {
      if (key.description === DESCRIPTION) store(target, key, load(source, key));
    }
  }
}
