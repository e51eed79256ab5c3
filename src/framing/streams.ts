import { invalidArgument, toDeserializeError, toSerializeError } from '../errors/fault.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Bytes } from '../wire/bytes.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { encode, readBody, type Root } from './message.js';
import { framingOf, type PrefixStyle } from './prefix.js';
import { wholeFrame } from './read-frames.js';
import { Backlog, isSource, iterate } from './sources.js';
import { checkFrameCount, toFrame, type RootOf } from './write-frames.js';

/** One message of a stream of mixed types. Test `fieldNumber` to narrow `value`. */
export type MixedItem<Types extends Readonly<Record<number, TypeExpression>>> = {
  -readonly [Key in keyof Types]: {
    fieldNumber: Key extends `${infer Parsed extends number}` ? Parsed : Key;
    value: ValueOf<Types[Key]>;
  };
}[keyof Types];

/** What a stream holds: one type, or several by their field numbers. */
type Content = Root | { name: string; limits: Limits; roots: ReadonlyMap<number, Root> };

export async function* readStream(
  content: Content,
  source: unknown,
  style: PrefixStyle,
  fieldNumber: number | undefined,
): AsyncGenerator<unknown, void, undefined> {
  const backlog = new Backlog();
  const isMixed = 'roots' in content;
  let root: Root | undefined;
  try {
    const framing = framingOf(style, fieldNumber);
    if (isMixed) for (const number of content.roots.keys()) framingOf(style, number, 1);
    for await (const hasEnded of backlog.fill(source)) {
      const { bytes } = backlog;
      const reader = new Reader(bytes, 0, bytes.length, content.limits);
      let pos = 0;
      for (let frame; (frame = wholeFrame(bytes, pos, framing, content.limits, hasEnded));) {
        const { fieldNumber, start } = frame;
        pos = frame.end;
        if (isMixed) root = content.roots.get(fieldNumber);
        else if (fieldNumber === framing.fieldNumber) root = content;
        if (!root) continue;
        reader.open(start, pos, root.limits);
        const value = readBody(root, reader);
        root = undefined;
        yield isMixed ? { fieldNumber, value } : value;
      }
      backlog.drop(pos);
    }
  } catch (error) {
    throw toDeserializeError(error, (root ?? content).name, backlog.base);
  }
}

export async function* writeStream(
  rootOf: RootOf,
  values: unknown,
  style: PrefixStyle,
  fieldNumber: number | undefined,
): AsyncGenerator<Bytes, void, undefined> {
  try {
    const framing = framingOf(style, fieldNumber);
    if (!isSource(values)) invalidArgument('an iterable', values);
    let count = 0;
    for await (const value of iterate(values)) {
      checkFrameCount(count++, style);
      yield encode(rootOf(value), value, toFrame, framing);
    }
  } catch (error) {
    throw toSerializeError(error, 'a stream');
  }
}
