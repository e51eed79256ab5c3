import type { ErrorCode } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { wordAt } from './bits.js';
import { dataViewOf, viewOf } from './bytes.js';
import { maxMemoryOf, noteSpent, TOO_MUCH_MEMORY, type Limits } from './limits.js';
import { NO_TAG, START_GROUP, varintSize } from './tags.js';

// Memory is handed out in portions, so that what is left stays a small integer, and a small message
// never makes the host tell its heap limit.
const MEMORY_PORTION = 2 ** 22;

// From about this many bytes, a DataView saves more time than making it takes.
const LONG_INPUT = 512;

export const NO_BYTES = new Uint8Array(0);

/** Objects that are noted often, and rarely asked for. */
export interface ObjectLog {
  add(object: unknown): void;
  has(object: unknown): boolean;
}

/** Reads fields up to `endTag` or the reader's end, into `existing` if there is one. */
export type ReadBody<T = unknown> = (reader: Reader, endTag: number, existing: T | undefined) => T;

/** A cursor over one message. No read passes `end`, the end of the innermost enclosing message. */
export class Reader {
  pos = 0;
  end = 0;
  /** The upper 32 bits of the last 64-bit read, which returns the lower. */
  high = 0;
  depthLeft = 0;
  elementsLeft = 0;
  /** What is left of `memoryDrawn`, in bytes. */
  memoryLeft = 0;
  private memoryDrawn = 0;
  /** Whether the caller gave the object to read into. */
  isMerge = false;
  /** Whether bytes are read as views, whatever the model says. */
  givesViews = false;
  /** Kept from the time that user code may have put a shared object in a member. */
  ownership: { readonly made: ObjectLog; readonly writable: ObjectLog } | undefined;
  /** Where long groups end or how they fail, by their start, so that look-aheads skip each once. */
  groupEnds: Map<number, number | Fault> | undefined;
  /** Counts the fields that were skipped in groups that `groupEnds` does not have. */
  skippedFields = 0;
  /** Buffers of typed arrays that this read has made, and so may go on filling. */
  ownBuffers: WeakSet<object> | undefined;

  /** How much surrogates have converted again in order to merge, and the most at one time. */
  reconverted: { total: number; largest: number } | undefined;

  /** A stretch of the input from `windowStart`, decoded as Latin-1, to cut short strings from. */
  window = '';
  windowStart = 0;
  /** The window's length until a string keeps it alive, when it counts towards `maxMemory`. */
  uncountedWindow = 0;
  /** How far the input may be looked at. */
  limit = 0;
  /** Reads four bytes at once. A short input has none, unless `dataView` was asked. */
  view: DataView | undefined;
  private buffer: ArrayBufferLike | undefined;

  constructor(
    public bytes: Uint8Array,
    start: number,
    end: number,
    private limits: Limits,
  ) {
    this.load(bytes, start, end, limits);
  }

  /** Turns to another input. */
  load(bytes: Uint8Array, start: number, end: number, limits: Limits): void {
    this.bytes = bytes;
    this.limit = Math.trunc(end);
    if (end - start > LONG_INPUT) this.view = dataViewOf(bytes);
    this.open(start, end, limits);
  }

  /** Lets go of the input and of all that was made from it, as `load` needs. */
  unload(): void {
    noteSpent(this);
    this.bytes = NO_BYTES;
    this.window = '';
    this.skippedFields = 0;
    this.view = this.buffer = this.ownBuffers = undefined;
    this.groupEnds = this.reconverted = this.ownership = undefined;
  }

  /** Turns to a message within `limit`. One reader for many frames shares its window among them. */
  open(start: number, end: number, limits: Limits): void {
    // A whole number that was computed as a float would make V8 keep these fields as floats in
    // every reader from then on, which halves the speed of reading. Math.trunc gives an integer.
    this.pos = Math.trunc(start);
    this.end = Math.trunc(end);
    this.depthLeft = limits.maxDepth;
    this.elementsLeft = limits.maxElements;
    this.limits = limits;
    this.memoryLeft = this.memoryDrawn = Math.min(limits.maxMemory || Infinity, MEMORY_PORTION) | 0;
    this.groupEnds = this.reconverted = this.ownership = undefined;
  }

  /** A view costs as much as reading ten doubles without one, so only a longer list asks for it. */
  dataView(): DataView {
    return (this.view ??= dataViewOf(this.bytes));
  }

  /** A view of the input from `start` to the position. */
  slice(start: number): Uint8Array {
    const { bytes } = this;
    return viewOf((this.buffer ??= bytes.buffer), bytes.byteOffset + start, this.pos - start);
  }

  fail(code: ErrorCode, reason: string, offset = this.pos): never {
    throw new Fault(code, reason, offset);
  }

  /** Fails with the offset of the tag that has just been read. */
  failAtTag(code: ErrorCode, reason: string, tag: number): never {
    this.fail(code, reason, this.pos - varintSize(tag));
  }

  /** The next tag of a message, or NO_TAG after its last field. */
  nextTag(endTag: number): number {
    const { pos } = this;
    if (pos >= this.end) return this.endOfMessage(endTag);
    let tag = this.bytes[pos];
    if (tag < 128) this.pos = pos + 1;
    else tag = this.tag();
    return tag === endTag ? NO_TAG : tag;
  }

  private endOfMessage(endTag: number): number {
    if (endTag !== NO_TAG) this.fail('TRUNCATED', `group ${endTag >>> 3} has no end`);
    return NO_TAG;
  }

  tag(): number {
    const start = this.pos;
    const tag = this.varint();
    if (this.high !== 0 || this.pos - start > 5) {
      this.fail('MALFORMED', 'a tag is wider than 32 bits', start);
    }
    return tag >>> 0;
  }

  varint(): number {
    const pos = this.pos;
    if (pos < this.end) {
      const byte = this.bytes[pos];
      if (byte < 128) {
        this.pos = pos + 1;
        this.high = 0;
        return byte;
      }
    }
    return this.longVarint();
  }

  fixed32(): number {
    return wordAt(this.bytes, this.advance(4));
  }

  fixed64(): number {
    const pos = this.advance(8);
    this.high = wordAt(this.bytes, pos + 4);
    return wordAt(this.bytes, pos);
  }

  /** Steps over `count` bytes and returns where they start. */
  advance(count: number): number {
    const pos = this.pos;
    if (count > this.end - pos) this.truncated(count, pos);
    this.pos = pos + count;
    return pos;
  }

  /** Reads a length, and checks that so many bytes follow. */
  length(): number {
    const { pos, end } = this;
    const byte = pos < end ? this.bytes[pos] : 128;
    if (byte > 127 || byte >= end - pos) return this.longLength();
    this.pos = pos + 1;
    return byte;
  }

  private longLength(): number {
    const start = this.pos;
    const length = this.varint();
    if (this.high !== 0 || length < 0 || length > this.end - this.pos) {
      this.truncated((this.high >>> 0) * 2 ** 32 + (length >>> 0), start);
    }
    return length;
  }

  /** Narrows the reader to a length-delimited body. Returns the `end` to restore after it. */
  enter(): number {
    const outerEnd = this.end;
    const length = this.length();
    this.end = this.pos + length;
    return outerEnd;
  }

  /** Reads the sub-message whose tag has just been read, be it a group or length-delimited. */
  body<Result, Target, Extra = undefined>(
    tag: number,
    read: (reader: Reader, endTag: number, target: Target, extra: Extra) => Result,
    target: Target,
    extra?: Extra,
  ): Result {
    if ((tag & 7) === START_GROUP) return read(this, tag + 1, target, extra as Extra);
    const outerEnd = this.enter();
    const result = read(this, NO_TAG, target, extra as Extra);
    this.end = outerEnd;
    return result;
  }

  /** Accounts for messages or collection items before they are made. */
  claim(count: number): void {
    if ((this.elementsLeft -= count) < 0) {
      this.fail('MAX_ELEMENTS', 'there are more messages and items than the maxElements option');
    }
  }

  /** Accounts for the bytes of memory that a value is about to take. */
  spend(bytes: number): void {
    if (bytes > this.memoryLeft) this.drawMemory(bytes);
    else this.memoryLeft = (this.memoryLeft - bytes) | 0;
  }

  /** The bytes of memory that the values have taken so far. */
  get spent(): number {
    return this.memoryDrawn - this.memoryLeft;
  }

  private drawMemory(bytes: number): void {
    const spent = this.memoryDrawn - this.memoryLeft + bytes;
    const left = maxMemoryOf(this.limits) - spent;
    if (left < 0) this.fail('MAX_MEMORY', TOO_MUCH_MEMORY);
    this.memoryLeft = Math.min(left, MEMORY_PORTION) | 0;
    this.memoryDrawn = spent + this.memoryLeft;
  }

  private truncated(count: number, offset: number): never {
    const left = this.end - this.pos;
    this.fail('TRUNCATED', `expected ${count} bytes, but the message has ${left} left`, offset);
  }

  /** Takes up to eight bytes as two words, where the input has them, which needs no loop. */
  private longVarint(): number {
    const { bytes, pos } = this;
    if (pos + 8 > this.limit) return this.varintByBytes(pos, 0, 0);
    const first = wordAt(bytes, pos);
    const second = (~first & TOP_BITS) === 0 ? wordAt(bytes, pos + 4) : 0;
    const stops = ~first & TOP_BITS || ~second & TOP_BITS;
    // The bits up to the first byte that ends the varint.
    const mask = stops ^ (stops - 1);
    const isShort = (~first & TOP_BITS) !== 0;
    const next = pos + (isShort ? 4 : 8) - (Math.clz32(mask) >> 3);
    if (next > this.end) return this.varintByBytes(pos, 0, 0);
    const upper = joinGroups(second & mask);
    const low = joinGroups(isShort ? first & mask : first) | (upper << 28);
    if (stops === 0) return this.varintByBytes(next, low, upper >> 4);
    this.pos = next;
    this.high = upper >> 4;
    return low;
  }

  /** Goes on from `pos` with the varint that starts at the reader's position. */
  private varintByBytes(pos: number, low: number, high: number): number {
    for (let shift = (pos - this.pos) * 7; pos < this.end; shift += 7) {
      const byte = this.bytes[pos++];
      if (shift < 32) low |= (byte & 127) << shift;
      if (shift === 28) high = (byte & 127) >> 4;
      else if (shift > 28) high |= (byte & 127) << (shift - 32);
      if (shift === 63 && byte > 1) this.fail('MALFORMED', 'a varint is wider than 64 bits');
      if (byte < 128) {
        this.pos = pos;
        this.high = high;
        return low;
      }
    }
    this.fail('TRUNCATED', 'the message ends before a varint does');
  }
}

/** Steps over the next tag if it is this one. */
export function takeTag(reader: Reader, tag: number): boolean {
  const { bytes } = reader;
  let { pos } = reader;
  for (; tag > 127; tag >>>= 7) if (bytes[pos++] !== ((tag & 127) | 128)) return false;
  if (pos >= reader.end || bytes[pos] !== tag) return false;
  reader.pos = pos + 1;
  return true;
}

/** Undoes the zigzag of 64 bits, and gives the result as a read does. */
export function unZigZag(reader: Reader, low: number, high: number): number {
  const sign = -(low & 1);
  reader.high = (high >>> 1) ^ sign;
  return ((low >>> 1) | (high << 31)) ^ sign;
}

const TOP_BITS = 0x80808080 | 0;

/** The low seven bits of each byte of a word, side by side. */
function joinGroups(word: number): number {
  return (
    (word & 0x7f) | ((word >> 1) & 0x3f80) | ((word >> 2) & 0x1fc000) | ((word >> 3) & 0xfe00000)
  );
}
