import { Fault, toDeserializeError } from '../errors/fault.js';
import { asBytes, type Bytes } from '../wire/bytes.js';
import type { Limits } from '../wire/reader.js';
import { FIELD_ROOM, LENGTH, tagOf } from '../wire/tags.js';
import { endLength, writeTag } from '../wire/write.js';
import type { Writer } from '../wire/writer.js';
import { readBody, writeBody, type Root } from './message.js';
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

export function toFrame(writer: Writer, root: Root, value: unknown, framing: Framing): Bytes {
  const { style, fieldNumber } = framingOf(framing.style, framing.fieldNumber);
  let pos = writer.start;
  if (style === PrefixStyle.None) return writer.take(writeBody(writer, pos, root, value));
  writer.reserve(pos, FIELD_ROOM);
  if (style === PrefixStyle.Base128) {
    if (fieldNumber !== 0) pos = writeTag(writer, pos, tagOf(fieldNumber, LENGTH));
    return writer.take(endLength(writer, pos + 1, writeBody(writer, pos + 1, root, value)));
  }
  const end = writeBody(writer, pos + 4, root, value);
  writer.view.setUint32(pos, end - pos - 4, style === PrefixStyle.Fixed32);
  return writer.take(end);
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
  const part = frame
    ? `a frame: ${frame.end - bytes.length} of its ${frame.end - frame.start} bytes are missing`
    : 'a length prefix';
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
    return { value: readBody(root, bytes, frame.start, frame.end), bytesRead: frame.end };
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
    for (
      let pos = 0, frame;
      (frame = nextFrame(bytes, pos, framing, root.limits));
      pos = frame.end
    ) {
      yield readBody(root, bytes, frame.start, frame.end);
    }
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}
