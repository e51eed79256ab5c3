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

/** As `skipField`, from `pos` to the position that it returns. It refuses nothing by itself. */
export function skipFrom(reader: Reader, pos: number, tag: number): number {
  const { bytes, end } = reader;
  if (tag >= 8 && pos + 1 < end) {
    const wireType = tag & 7;
    const first = bytes[pos];
    if (wireType === LENGTH) {
      if (first < 128) {
        if (pos + first < end) return pos + 1 + first;
      } else if (bytes[pos + 1] < 128) {
        const next = pos + 2 + (first & 127) + (bytes[pos + 1] << 7);
        if (next <= end) return next;
      }
    } else if (wireType === VARINT) {
      // Only a tenth byte can make a varint too wide.
      const last = Math.min(end, pos + 9);
      for (let next = pos; next < last;) if (bytes[next++] < 128) return next;
    } else if (wireType === FIXED32 || wireType === FIXED64) {
      const next = pos + (wireType === FIXED32 ? 4 : 8);
      if (next <= end) return next;
    }
  }
  reader.pos = pos;
  skipField(reader, tag);
  return reader.pos;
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
