import { tooDeep } from '../errors/fault.js';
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

// Shorter groups are cheaper to skip again than to remember, and the cap bounds the memory.
const REMEMBERED_GROUP = 256;
const MAX_REMEMBERED_GROUPS = 1 << 20;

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
  const start = reader.pos;
  const knownEnd = reader.groupEnds?.get(start);
  if (knownEnd !== undefined) {
    reader.pos = knownEnd;
    return;
  }
  if (--reader.depthLeft < 0) tooDeep(start);
  for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) skipField(reader, tag);
  reader.depthLeft++;
  if (reader.pos - start >= REMEMBERED_GROUP) {
    const groupEnds = (reader.groupEnds ??= new Map());
    if (groupEnds.size < MAX_REMEMBERED_GROUPS) groupEnds.set(start, reader.pos);
  }
}
