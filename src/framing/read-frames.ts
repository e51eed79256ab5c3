import { Fault, toDeserializeError } from '../errors/fault.js';
import { asBytes } from '../wire/bytes.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { readBody, type Root } from './message.js';
import {
  framingOf,
  PrefixStyle,
  readPrefix,
  type Frame,
  type Framing,
  type LengthPrefix,
} from './prefix.js';

/** A message that was read from the start of the input. */
export interface Framed<T> {
  /** The message. */
  value: T;
  /** Where the next frame starts. */
  bytesRead: number;
}

/** The frame at `pos`, if all of it is there. Once the input has ended, a part of one is a fault. */
export function wholeFrame(
  bytes: Uint8Array,
  pos: number,
  framing: Framing,
  limits: Limits,
  hasEnded: boolean,
): Frame | undefined {
  if (pos >= bytes.length) return undefined;
  const frame = readPrefix(bytes, pos, framing, limits);
  if (frame && frame.end <= bytes.length && (hasEnded || framing.style !== PrefixStyle.None)) {
    return frame;
  }
  if (!hasEnded) return undefined;
  const missingFromPrefix = framing.style === PrefixStyle.Base128 ? 1 : pos + 4 - bytes.length;
  const part = frame
    ? `a frame: ${frame.end - bytes.length} of its ${frame.end - frame.start} bytes are missing`
    : `a length prefix: ${missingFromPrefix} or more bytes are missing`;
  throw new Fault('TRUNCATED', `the input ends inside ${part}`, pos);
}

/** The next whole frame of the framing's field number, or undefined at the end of the input. */
function nextFrame(
  bytes: Uint8Array,
  pos: number,
  framing: Framing,
  limits: Limits,
): Frame | undefined {
  for (let frame; (frame = wholeFrame(bytes, pos, framing, limits, true)); pos = frame.end) {
    if (frame.fieldNumber === framing.fieldNumber) return frame;
  }
  return undefined;
}

/** Frames of other field numbers count as part of the prefix, so the sum leads to the next frame. */
export function peekFrame(
  limits: Limits,
  input: unknown,
  style: PrefixStyle,
  fieldNumber: number | undefined,
): LengthPrefix | undefined {
  try {
    const bytes = asBytes(input);
    const framing = framingOf(style, fieldNumber);
    let frame = readPrefix(bytes, 0, framing, limits);
    while (frame && frame.fieldNumber !== framing.fieldNumber) {
      frame = readPrefix(bytes, frame.end, framing, limits);
    }
    return frame && { length: frame.end - frame.start, prefixLength: frame.start };
  } catch (error) {
    throw toDeserializeError(error, 'a length prefix');
  }
}

export function readFrame(
  root: Root,
  input: unknown,
  style: PrefixStyle,
  fieldNumber: number | undefined,
): Framed<unknown> {
  try {
    const bytes = asBytes(input);
    const framing = framingOf(style, fieldNumber);
    const frame = (style === PrefixStyle.None ? readPrefix : nextFrame)(
      bytes,
      0,
      framing,
      root.limits,
    );
    if (!frame) throw new Fault('TRUNCATED', 'the input ends before any frame', bytes.length);
    const reader = new Reader(bytes, frame.start, frame.end, root.limits);
    return { value: readBody(root, reader), bytesRead: frame.end };
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}

export function* readItems(
  root: Root,
  input: unknown,
  style: PrefixStyle,
  fieldNumber: number | undefined,
): Generator<unknown, void, undefined> {
  try {
    const bytes = asBytes(input);
    const framing = framingOf(style, fieldNumber);
    const { limits } = root;
    const reader = new Reader(bytes, 0, bytes.length, limits);
    for (let pos = 0, frame; (frame = nextFrame(bytes, pos, framing, limits)); pos = frame.end) {
      reader.open(frame.start, frame.end, limits);
      yield readBody(root, reader);
    }
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}
