import { allocate, copyRange } from '../wire/bytes.js';
import { varintSize } from '../wire/tags.js';
import { writeRaw, writeTag, writeVarint32, type Write } from '../wire/write.js';
import { Writer } from '../wire/writer.js';

/**
 * Builds a message in time that does not grow with its depth. The serializer moves a body to make
 * room for its length, once for each level around it. Here the lengths go in at the end.
 */
export class Assembler {
  private readonly writer = new Writer();
  /** The end of the draft, which is the message without the lengths of its bodies. */
  pos = this.writer.begin();
  /** For each body, where it starts in the draft and its length. Outside the heap, like the draft. */
  private bodies = new Uint32Array(16);
  private used = 0;
  private lengthBytes = 0;

  /** The bytes so far, with the lengths of the closed bodies. */
  get size(): number {
    return this.pos + this.lengthBytes;
  }

  tag(tag: number): void {
    this.pos = writeTag(this.writer, this.pos, tag);
  }

  byte(byte: number): void {
    this.writer.reserve(this.pos, 1)[this.pos++] = byte;
  }

  number(write: Write, value: unknown): void {
    this.writer.reserve(this.pos, 16);
    this.pos = write(this.writer, this.pos, value);
  }

  raw(bytes: Uint8Array): void {
    this.pos = writeRaw(this.writer, this.pos, bytes);
  }

  /** Starts a length-delimited body, and returns what to pass to `close`. */
  open(): number {
    const { bodies, used } = this;
    if (used === bodies.length) (this.bodies = new Uint32Array(used * 2)).set(bodies);
    this.bodies[used] = this.pos;
    this.bodies[used + 1] = this.size;
    this.used += 2;
    return used + 1;
  }

  close(body: number): void {
    this.lengthBytes += varintSize((this.bodies[body] = this.size - this.bodies[body]));
  }

  finish(): Uint8Array {
    const { bodies, writer } = this;
    const bytes = allocate(this.size);
    let from = 0;
    let to = 0;
    for (let at = 0; at < this.used; from = bodies[at], at += 2) {
      copyRange(writer.bytes, from, bodies[at], bytes, to);
      to = writeVarint32(bytes, to + bodies[at] - from, bodies[at + 1]);
    }
    copyRange(writer.bytes, from, this.pos, bytes, to);
    return bytes;
  }

  /** The position in the draft for an offset in the finished message. */
  draftPosOf(offset: number): number {
    const { bodies } = this;
    for (let at = 0; at < this.used && bodies[at] < offset; at += 2) {
      offset = Math.max(offset - varintSize(bodies[at + 1]), bodies[at]);
    }
    return offset;
  }
}
