import { Fault, invalidArgument, toSerializeError } from '../errors/fault.js';
import type { Bytes } from '../wire/bytes.js';
import { FIELD_ROOM, LENGTH, tagOf } from '../wire/tags.js';
import { endLength, writeTag } from '../wire/write.js';
import type { Writer } from '../wire/writer.js';
import { encode, writeBody, type Root } from './message.js';
import { framingOf, PrefixStyle, type Framing } from './prefix.js';

export type RootOf = (value: unknown) => Root;

export function writeFrame(
  writer: Writer,
  pos: number,
  root: Root,
  value: unknown,
  { style, fieldNumber }: Framing,
): number {
  if (style === PrefixStyle.None) return writeBody(writer, pos, root, value);
  writer.reserve(pos, FIELD_ROOM);
  if (style === PrefixStyle.Base128) {
    if (fieldNumber !== 0) pos = writeTag(writer, pos, tagOf(fieldNumber, LENGTH));
    return endLength(writer, pos + 1, writeBody(writer, pos + 1, root, value));
  }
  const end = writeBody(writer, pos + 4, root, value);
  writer.view.setUint32(pos, end - pos - 4, style === PrefixStyle.Fixed32);
  return end;
}

export function toFrame(
  writer: Writer,
  root: Root,
  value: unknown,
  { style, fieldNumber }: Framing,
): Bytes {
  return writer.take(writeFrame(writer, writer.start, root, value, framingOf(style, fieldNumber)));
}

/** Without prefixes, a reader would merge several messages into one. */
export function checkFrameCount(earlier: number, style: PrefixStyle): void {
  if (earlier > 0 && style === PrefixStyle.None) {
    throw new Fault('INVALID_ARGUMENT', 'PrefixStyle.None holds only one message');
  }
}

export function writeItems(
  rootOf: RootOf,
  values: unknown,
  style: PrefixStyle,
  fieldNumber?: number,
): Bytes {
  return encode({ name: 'the items' }, values, (writer) => {
    const framing = framingOf(style, fieldNumber);
    if (typeof values !== 'object' || !values || !(Symbol.iterator in values)) {
      invalidArgument('an iterable', values);
    }
    let pos = writer.start;
    let count = 0;
    for (const value of values as Iterable<unknown>) {
      checkFrameCount(count, style);
      const root = rootOf(value);
      try {
        pos = writeFrame(writer, pos, root, value, framing);
      } catch (error) {
        throw toSerializeError(error, `${root.name}[${count}]`);
      }
      count++;
    }
    return writer.take(pos);
  });
}
