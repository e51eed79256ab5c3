import type { Body } from '../compile/context.js';
import type { Judge } from '../compile/rules.js';
import {
  checkInteger,
  Fault,
  toDeserializeError,
  tooLarge,
  toSerializeError,
  within,
} from '../errors/fault.js';
import { asBytes, copyRange, type Bytes } from '../wire/bytes.js';
import type { Limits } from '../wire/limits.js';
import { NO_BYTES, Reader } from '../wire/reader.js';
import { NO_TAG } from '../wire/tags.js';
import { NO_BODY, Writer } from '../wire/writer.js';
import { mixUpOf } from './mix-ups.js';

/** A type at the root of a message, ready to be written and read. */
export interface Root {
  /** What the paths of errors start with. */
  readonly name: string;
  readonly body: Body;
  readonly limits: Limits;
  /** Present where a value that has been read must pass rules. */
  readonly judge?: Judge;
}

/** Writes a value with `writeBody`, in whatever frame, and returns the result of a public method. */
export type Encoding<Subject, Result, Argument> = (
  writer: Writer,
  subject: Subject,
  value: unknown,
  argument: Argument,
) => Result;

// A getter or a callback that serializes something finds no idle writer, and gets its own.
let idleWriter: Writer | undefined;

export function encode<Subject extends { name: string }, Result, Argument = undefined>(
  root: Subject,
  value: unknown,
  encoding: Encoding<Subject, Result, Argument>,
  argument?: Argument,
): Result {
  const writer = idleWriter ?? new Writer();
  idleWriter = undefined;
  try {
    writer.begin();
    return encoding(writer, root, value, argument as Argument);
  } catch (error) {
    throw toSerializeError(error, root.name);
  } finally {
    writer.finish();
    idleWriter = writer;
  }
}

export function writeBody(writer: Writer, pos: number, root: Root, value: unknown): number {
  const { maxDepth, maxMessageSize } = root.limits;
  writer.depthLeft = maxDepth;
  writer.bodyStart = pos;
  writer.maxSize = maxMessageSize;
  const end = root.body.write(writer, pos, value);
  if (end - pos > maxMessageSize) tooLarge(end - pos, maxMessageSize);
  writer.bodyStart = NO_BODY;
  return end;
}

export function toBytes(writer: Writer, root: Root, value: unknown): Bytes {
  return writer.take(writeBody(writer, writer.start, root, value));
}

export function toSize(writer: Writer, root: Root, value: unknown): number {
  return writeBody(writer, writer.start, root, value) - writer.start;
}

/** The target is untouched unless the whole message fits. */
export function intoTarget(
  writer: Writer,
  root: Root,
  value: unknown,
  { target, offset }: { target: unknown; offset: number },
): number {
  const bytes = asBytes(target);
  checkInteger('an offset', offset, 0, bytes.length);
  const size = toSize(writer, root, value);
  const room = bytes.length - offset;
  if (size > room) {
    const reason = `the message needs ${size} bytes, but the target has ${room}. Size it with measure()`;
    throw new Fault('TARGET_TOO_SMALL', reason);
  }
  copyRange(writer.bytes, writer.start, writer.start + size, bytes, offset);
  return size;
}

/** Reads the message that the reader has just been turned to. A failure is still a Fault. */
export function readBody(root: Root, reader: Reader, existing?: unknown): unknown {
  reader.isMerge = existing !== undefined;
  const { limits } = root;
  const { bytes, pos: start, end } = reader;
  if (end - start > limits.maxMessageSize) tooLarge(end - start, limits.maxMessageSize, start);
  try {
    const value = root.body.read(reader, NO_TAG, existing);
    root.judge?.enforce(value, start);
    return value;
  } catch (thrown) {
    // The stack can also run out in an unknown group, outside any member.
    const error = within(thrown, '');
    if (error instanceof Fault) {
      error.offset ??= reader.pos;
      const mixUp = mixUpOf(bytes.subarray(start, end), error.code, error.offset - start, limits);
      if (mixUp) error.reason += `. The input looks like ${mixUp}`;
    }
    throw error;
  }
}

// Reusing a reader makes small messages 5 to 10% faster. As with the writer, a callback that reads
// a message gets its own. One that has failed is not kept.
let idleReader: Reader | undefined;

export function decode(root: Root, input: unknown, existing?: unknown): unknown {
  const reader = idleReader ?? new Reader(NO_BYTES, 0, 0, root.limits);
  idleReader = undefined;
  try {
    const bytes = asBytes(input);
    reader.load(bytes, 0, bytes.length, root.limits);
    const value = readBody(root, reader, existing);
    reader.unload();
    idleReader = reader;
    return value;
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}
