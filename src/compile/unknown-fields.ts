import type { Class } from '../types/expressions.js';
import { copyRange } from '../wire/bytes.js';
import type { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { varintSize } from '../wire/tags.js';
import { writeRaw, writeVarint32 } from '../wire/write.js';
import type { Writer } from '../wire/writer.js';

/** The unknown fields of one level of a hierarchy, in the order of their arrival. */
interface Kept {
  readonly level: Class;
  bytes: Uint8Array;
  length: number;
}

// Beside the objects and not on them, so that no listing, copy or comparison sees the fields.
const keptFields = new WeakMap<object, Kept[]>();

/** Keeps the field whose tag has just been read. */
export function keepUnknownField(reader: Reader, tag: number, owner: object, level: Class): void {
  const start = reader.pos;
  skipField(reader, tag);
  let levels = keptFields.get(owner);
  if (!levels) keptFields.set(owner, (levels = []));
  let kept = levels.find((each) => each.level === level);
  if (!kept) levels.push((kept = { level, bytes: new Uint8Array(0), length: 0 }));
  const length = kept.length + varintSize(tag) + reader.pos - start;
  if (length > kept.bytes.length) {
    const larger = new Uint8Array(Math.max(length, kept.length * 2));
    larger.set(kept.bytes);
    kept.bytes = larger;
  }
  copyRange(
    reader.bytes,
    start,
    reader.pos,
    kept.bytes,
    writeVarint32(kept.bytes, kept.length, tag),
  );
  kept.length = length;
}

export function writeUnknownFields(
  writer: Writer,
  pos: number,
  owner: object,
  level: Class,
): number {
  const kept = keptFields.get(owner)?.find((each) => each.level === level);
  return kept ? writeRaw(writer, pos, kept.bytes.subarray(0, kept.length)) : pos;
}

export function copyUnknownFields(source: object, target: object): void {
  const copies = keptFields.get(source)?.map((kept) => ({ ...kept, bytes: kept.bytes.slice() }));
  if (copies) keptFields.set(target, copies);
}
