import { NO_LIMITS } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';

/** One occurrence of an unknown field, with its tag. */
interface RawField {
  readonly number: number;
  readonly bytes: Uint8Array;
}

/** The fields have been read or written within the model's limits already. */
export function splitFields(bytes: Uint8Array | undefined): RawField[] {
  if (!bytes) return [];
  const fields: RawField[] = [];
  const reader = new Reader(bytes, 0, bytes.length, NO_LIMITS);
  for (let start = 0, tag; (tag = reader.nextTag(NO_TAG)) !== NO_TAG; start = reader.pos) {
    skipField(reader, tag);
    fields.push({ number: tag >>> 3, bytes: bytes.subarray(start, reader.pos) });
  }
  return fields;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let pos = 0;
  for (const part of parts) {
    joined.set(part, pos);
    pos += part.length;
  }
  return joined;
}

/** The fields by number, since only the order of the occurrences of one number has a meaning. */
export function sortedFields(bytes: Uint8Array): Uint8Array {
  const fields = splitFields(bytes).sort((a, b) => a.number - b.number);
  return joinBytes(fields.map((field) => field.bytes));
}
