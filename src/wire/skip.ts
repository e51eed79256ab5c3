import { tooDeep, type Fault } from '../errors/fault.js';
import type { Reader } from './reader.js';
import {
  END_GROUP,
  FIXED32,
  FIXED64,
  LENGTH,
  NO_TAG,
  START_GROUP,
  VARINT,
  WIRE_TYPE_NAMES,
} from './tags.js';

// A group of fewer fields is cheaper to skip again than to remember.
const REMEMBERED_FIELDS = 128;

/** Steps over the field whose tag has just been read. */
export function skipField(reader: Reader, tag: number): void {
  checkTag(reader, tag);
  const wireType = tag & 7;
  if (wireType === VARINT) reader.varint();
  else if (wireType === LENGTH) reader.advance(reader.length());
  else if (wireType === START_GROUP) skipGroup(reader, tag + 1);
  else reader.advance(wireType === FIXED64 ? 8 : 4);
}

/** Refuses a known field that came with a wire type that its member cannot read. */
export function wrongWireType(reader: Reader, tag: number, expected: string, fix = ''): never {
  checkTag(reader, tag);
  const reason = `expected ${expected}, but field ${tag >>> 3} is ${WIRE_TYPE_NAMES[tag & 7]}`;
  reader.failAtTag('WRONG_WIRE_TYPE', reason + fix, tag);
}

function checkTag(reader: Reader, tag: number): void {
  const wireType = tag & 7;
  let reason;
  if (tag < 8) reason = 'there is no field number 0';
  else if (wireType > FIXED32) reason = `there is no wire type ${wireType}`;
  else if (wireType === END_GROUP) reason = `group ${tag >>> 3} ends, but is not open`;
  if (reason) reader.failAtTag('MALFORMED', reason, tag);
}

function skipGroup(reader: Reader, endTag: number): void {
  const { pos: start, skippedFields } = reader;
  const known = reader.groupEnds?.get(start);
  if (typeof known === 'object') throw known;
  if (known) {
    reader.pos = known;
    return;
  }
  if (--reader.depthLeft < 0) tooDeep(start);
  try {
    for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG; reader.skippedFields++) {
      skipField(reader, tag);
    }
  } catch (error) {
    (reader.groupEnds ??= new Map()).set(start, error as Fault);
    throw error;
  }
  reader.depthLeft++;
  if (reader.skippedFields - skippedFields >= REMEMBERED_FIELDS) {
    (reader.groupEnds ??= new Map()).set(start, reader.pos);
    // Enclosing groups do not count these fields again, which bounds the memory.
    reader.skippedFields = skippedFields;
  }
}
