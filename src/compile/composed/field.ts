import { accepts, ownTag } from '../../plan/wire-types.js';
import type { Dialect } from '../../types/options.js';
import type { Reader } from '../../wire/reader.js';
import { skipField } from '../../wire/skip.js';
import { NO_TAG } from '../../wire/tags.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import type { Body } from '../context.js';
import { refuseWireType } from '../other-fields.js';

/** Writes and reads a value under one field number. */
export interface Field {
  /** Writes the value with its tag, or with one tag for each item. */
  readonly write: Write;
  /** The wire types that `read` takes, as a mask of `1 << wireType`. */
  readonly wireTypes: number;
  /** Reads the value whose tag has just been read, merging it into `existing` if there is one. */
  readonly read: (reader: Reader, tag: number, existing: unknown) => unknown;
  /** What a map entry, a wrapper or a root reads as when the field is missing from it. */
  readonly empty: (reader: Reader) => unknown;
  /** For a length-delimited message, which a list then writes and reads with one call less. */
  readonly message?: Body;
  /** What an error says was expected. */
  readonly expected: string;
}

/** What each kind of value builds. The rest comes from the plan. */
export type Coding = Omit<Field, 'wireTypes' | 'expected'>;

/** Puts a body after a tag and a length, or between the tags of a group. */
export function framedWriter(number: number, group: boolean, body: Pick<Body, 'write'>): Write {
  const tag = ownTag(number, { group });
  if (group) {
    return (writer, pos, value) =>
      writeTag(writer, body.write(writer, writeTag(writer, pos, tag), value), tag + 1);
  }
  return (writer, pos, value) => {
    const start = writeTag(writer, pos, tag) + 1;
    return endLength(writer, start, body.write(writer, start, value));
  };
}

export function framedField(number: number, group: boolean, body: Body): Coding {
  return {
    write: framedWriter(number, group, body),
    read: (reader, tag, existing) => reader.body(tag, body.read, existing),
    empty: (reader) => {
      const outerEnd = reader.end;
      reader.end = reader.pos;
      const value = body.read(reader, NO_TAG, undefined);
      reader.end = outerEnd;
      return value;
    },
  };
}

/** Deals with a field of an entry or a wrapper that `field`, if it has that number, cannot read. */
export function skipPart(
  reader: Reader,
  tag: number,
  field: Field | undefined,
  dialect: Dialect,
): void {
  if (field && dialect !== 'standard') refuseWireType(reader, tag, field.expected);
  skipField(reader, tag);
}

/** Reads a message that has one value at field 1. Gives `value` back if the field is missing. */
export function readFirstField(
  reader: Reader,
  endTag: number,
  field: Field,
  dialect: Dialect,
  value: unknown,
): unknown {
  for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
    const part = tag >>> 3 === 1 ? field : undefined;
    if (part && accepts(part.wireTypes, tag)) value = part.read(reader, tag, value);
    else skipPart(reader, tag, part, dialect);
  }
  return value;
}
