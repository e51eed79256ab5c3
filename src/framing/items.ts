// Walks the fields of one message as its bytes arrive, and keeps no more than one item of them.
import type { Field } from '../compile/composed/field.js';
import type { Untagged } from '../compile/composed/list-reader.js';
import { refuseWireType } from '../compile/other-fields.js';
import { Fault, toDeserializeError, tooDeep, tooLarge, within } from '../errors/fault.js';
import { accepts } from '../plan/wire-types.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { FIXED32, FIXED64, LENGTH, NO_TAG, START_GROUP, VARINT } from '../wire/tags.js';
import { isVarintComplete } from './prefix.js';
import { Backlog } from './sources.js';

/** The fields of a message that lead to the list, by their numbers. */
export type Route = ReadonlyMap<number, Step>;

export interface Step extends Pick<Field, 'wireTypes' | 'expected'> {
  readonly label: string;
  /** Whether a field of another wire type is an unknown one, and not an error. */
  readonly skipsOthers: boolean;
  /** Why this field, which names another subtype than the one expected, is an error. */
  readonly misfit?: string;
  /** Missing at the list itself. */
  readonly inner?: Route;
  readonly read?: (reader: Reader, tag: number) => unknown;
  /** Reads one item of a packed field. */
  readonly untagged?: Untagged;
}

const NO_ROUTE: Route = new Map();

/** A walk yields this, and not an item, when it needs the next chunk. */
const MORE = Symbol();

type Walk<Result = void> = Generator<unknown, Result, undefined>;

/** Its positions count from the start of the whole input. */
class Walker {
  readonly backlog = new Backlog();
  hasEnded = false;
  private pos = 0;
  /** The start of an item that is a group, whose end has yet to be found. */
  private itemStart: number | undefined;
  private reader: Reader | undefined;

  constructor(private readonly limits: Limits) {}

  /** Lets go of what has been walked over. */
  release(): void {
    const { backlog } = this;
    backlog.drop(Math.min((this.itemStart ?? this.pos) - backlog.base, backlog.bytes.length));
    this.reader = undefined;
  }

  /** Walks to `end`, or to the `endTag` of a group. The outermost message ends with the input. */
  *fields(route: Route, end: number, endTag: number, depthLeft: number): Walk {
    if (depthLeft < 1) tooDeep(this.pos - this.backlog.base);
    for (;;) {
      while (!this.hasVarint(end)) yield MORE;
      const isOver = this.pos >= (end === Infinity ? this.arrived : end);
      if (isOver && endTag === NO_TAG) return;
      let reader = this.open(end);
      const tag = reader.nextTag(endTag);
      this.advance(reader);
      if (tag === NO_TAG) return;
      const step = route.get(tag >>> 3);
      const isTaken = !!step && accepts(step.wireTypes, tag);
      const wireType = tag & 7;
      const start = this.pos;
      try {
        if (step && !isTaken && !step.skipsOthers) refuseWireType(reader, tag, step.expected);
        if (isTaken && step.misfit) reader.failAtTag('UNEXPECTED_SUBTYPE', step.misfit, tag);
        // This only refuses.
        if (tag < 8 || wireType > FIXED32 || wireType === START_GROUP + 1) skipField(reader, tag);
        const read = isTaken ? step.read : undefined;
        const inner = (isTaken && step.inner) || NO_ROUTE;
        if (wireType === START_GROUP) {
          if (read) this.itemStart = start;
          yield* this.fields(inner, end, tag + 1, depthLeft - 1);
        } else {
          if (wireType === VARINT || wireType === LENGTH) while (!this.hasVarint(end)) yield MORE;
          const fieldEnd = this.endOfField(wireType, end);
          if (inner !== NO_ROUTE) yield* this.fields(inner, fieldEnd, NO_TAG, depthLeft - 1);
          else if (read && wireType === LENGTH && step!.untagged) {
            yield* this.packed(step!.untagged, fieldEnd);
            continue;
          } else {
            if (read) this.checkSize((this.itemStart = start), fieldEnd - this.pos);
            this.pos = fieldEnd;
            while (!this.has(fieldEnd)) yield MORE;
          }
        }
        if (read) {
          reader = this.open(this.pos, start);
          this.itemStart = undefined;
          yield read(reader, tag);
        } else if (this.itemStart !== undefined) {
          this.checkSize(this.itemStart, this.pos - this.itemStart);
        }
      } catch (error) {
        throw step ? within(error, step.label) : within(error, '');
      }
    }
  }

  private *packed({ wireType, read }: Untagged, end: number): Walk {
    const size = wireType === FIXED32 ? 4 : 8;
    while (this.pos < end) {
      while (
        !(wireType === VARINT ? this.hasVarint(end) : this.has(Math.min(this.pos + size, end)))
      )
        yield MORE;
      const reader = this.open(end);
      const item = read(reader);
      this.advance(reader);
      yield item;
    }
  }

  /** Reads the varint or the length that has arrived, and gives where its field ends. */
  private endOfField(wireType: number, end: number): number {
    let size = wireType === FIXED64 ? 8 : 4;
    if (wireType === VARINT || wireType === LENGTH) {
      const reader = this.open(end);
      const low = reader.varint();
      size = wireType === VARINT ? 0 : (low >>> 0) + (reader.high >>> 0) * 2 ** 32;
      this.advance(reader);
    }
    if (this.pos + size > end) {
      const reason = `expected ${size} bytes, but the message has ${end - this.pos} left`;
      throw new Fault('TRUNCATED', reason, this.pos - this.backlog.base);
    }
    // An item that is a group is kept while it is walked over.
    if (this.itemStart !== undefined)
      this.checkSize(this.itemStart, this.pos + size - this.itemStart);
    return this.pos + size;
  }

  private checkSize(start: number, size: number): void {
    const { maxMessageSize } = this.limits;
    if (size > maxMessageSize) tooLarge(size, maxMessageSize, start - this.backlog.base);
  }

  private get arrived(): number {
    return this.backlog.base + this.backlog.bytes.length;
  }

  /** Whether the input has come as far as `end`. It is a fault if it never will. */
  private has(end: number): boolean {
    if (end <= this.arrived || !this.hasEnded) return end <= this.arrived;
    const reason = `the input ends inside a field: ${end - this.arrived} of its bytes are missing`;
    throw new Fault('TRUNCATED', reason, this.backlog.bytes.length);
  }

  /** Whether there is enough to read a varint before `end`, or to tell why none can be read. */
  private hasVarint(end: number): boolean {
    if (isVarintComplete(this.backlog.bytes, this.pos - this.backlog.base)) return true;
    return end === Infinity ? this.hasEnded : this.has(end);
  }

  /** A reader with fresh limits, for what has arrived before `end`. */
  private open(end: number, start = this.pos): Reader {
    const { bytes, base } = this.backlog;
    this.reader ??= new Reader(bytes, 0, bytes.length, this.limits);
    this.reader.open(start - base, Math.min(end - base, bytes.length), this.limits);
    return this.reader;
  }

  private advance(reader: Reader): void {
    this.pos = this.backlog.base + reader.pos;
  }

  /** For a fault that does not say where it is. */
  get offset(): number {
    return this.reader?.pos ?? 0;
  }
}

export async function* walkItems(
  name: string,
  route: Route,
  limits: Limits,
  source: unknown,
): AsyncGenerator<unknown, void, undefined> {
  const walker = new Walker(limits);
  const walk = walker.fields(route, Infinity, NO_TAG, limits.maxDepth);
  try {
    for await (const hasEnded of walker.backlog.fill(source)) {
      walker.hasEnded = hasEnded;
      for (let next; !(next = walk.next()).done && next.value !== MORE;) yield next.value;
      walker.release();
    }
  } catch (error) {
    if (error instanceof Fault) error.offset ??= walker.offset;
    throw toDeserializeError(error, name, walker.backlog.base);
  }
}
