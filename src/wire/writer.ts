import { tooLarge } from '../errors/fault.js';
import {
  allocate,
  copyOf,
  copyRange,
  dataViewOf,
  NodeBuffer,
  viewOf,
  type Bytes,
} from './bytes.js';
import { MAX_NUMBER_SIZE } from './tags.js';

// Small messages are written straight into a slab and handed out as views of it, since a fresh
// ArrayBuffer costs more than encoding them. This is the largest slab that Node serves from its own
// pool, which it protects from being transferred away under the earlier messages.
const SLAB_SIZE = 4095;

// A longer message gets its own memory, so that it does not waste the rest of a slab.
const SMALL_MESSAGE = 1024;

// A scratch buffer beyond this size is dropped after use, so one huge message pins no memory.
const KEPT_SCRATCH = 4 << 20;

export const NO_BODY = -1;

/**
 * The memory that one message is written to. The position is not kept here: write functions take
 * it and return the next, so that it stays in a register.
 */
export class Writer {
  bytes: Uint8Array = allocate(0);
  view: DataView = dataViewOf(this.bytes);
  /** Where the current message starts, in the slab and in the scratch buffer alike. */
  start = 0;
  depthLeft = 0;
  /** Where the message that `maxSize` bounds starts. Its frame does not count. */
  bodyStart = NO_BODY;
  maxSize = 0;
  /**
   * V8 frees dead results in batches. If the newest is dead too, glibc gives the whole batch back to
   * the system, and the next results each pay for fresh pages: up to twice the time of encoding.
   */
  lastResult = this.bytes;
  private slab = this.bytes;
  private slabView = this.view;
  private slabBuffer = this.slab.buffer;
  private slabOffset = 0;
  private scratch = this.bytes;
  private scratchView = this.view;

  /** Starts a message and returns its first position. */
  begin(): number {
    // The slab is empty at first, and after its buffer was transferred to a worker.
    if (this.slab.length === 0) this.renewSlab();
    this.bodyStart = NO_BODY;
    return this.start;
  }

  /** Makes room for `count` bytes at `pos` and returns the buffer to write them to. */
  reserve(pos: number, count: number): Uint8Array {
    const bytes = this.bytes;
    return pos + count <= bytes.length ? bytes : this.grow(pos, count);
  }

  /** Hands out what was written up to `end`. No later message touches those bytes. */
  take(end: number): Bytes {
    const { bytes, start } = this;
    // Outside Node, people transfer and send a result's `.buffer`, so it must hold nothing else.
    if (!NodeBuffer) return bytes.slice(start, end) as Bytes;
    const size = end - start;
    if (bytes !== this.slab) {
      if (size > SMALL_MESSAGE) {
        const result = copyOf(bytes, start, end);
        if (size < KEPT_SCRATCH) this.lastResult = result;
        return result;
      }
      if (end > this.slab.length) this.renewSlab();
      copyRange(bytes, start, end, this.slab, this.start);
    }
    const offset = this.start;
    this.start = offset + size;
    return viewOf(this.slabBuffer, this.slabOffset + offset, size);
  }

  /** Ends a message, whether it was taken or not. */
  finish(): void {
    if (this.bytes !== this.slab) this.leaveScratch();
  }

  private grow(pos: number, count: number): Uint8Array {
    // Callers reserve up to ten times what they write, so a tenth of a huge request is sure to come.
    const size =
      pos - this.bodyStart + (count > KEPT_SCRATCH ? Math.floor(count / MAX_NUMBER_SIZE) : 0);
    if (this.bodyStart !== NO_BODY && size > this.maxSize) tooLarge(size, this.maxSize);
    if (pos + count > this.scratch.length) {
      this.scratch = allocate(Math.max(pos + count, pos * 2, SLAB_SIZE * 4));
      this.scratchView = dataViewOf(this.scratch);
    }
    copyRange(this.bytes, this.start, pos, this.scratch, this.start);
    this.view = this.scratchView;
    return (this.bytes = this.scratch);
  }

  private leaveScratch(): void {
    this.bytes = this.slab;
    this.view = this.slabView;
    if (this.scratch.length > KEPT_SCRATCH) {
      this.scratch = allocate(0);
      this.scratchView = dataViewOf(this.scratch);
    }
  }

  private renewSlab(): void {
    this.slab = allocate(SLAB_SIZE);
    this.slabView = dataViewOf(this.slab);
    this.slabBuffer = this.slab.buffer;
    this.slabOffset = this.slab.byteOffset;
    this.start = 0;
    this.leaveScratch();
  }
}
