import { Fault, tooDeep, tooLarge, within } from '../errors/fault.js';
import { encode, toBytes } from '../framing/message.js';
import { packedType } from '../json/any.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import { literalOf } from '../schema/proto/literals.js';
import { shortestFloat } from '../schema/shortest-float.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import { joinUint64 } from '../types/int64.js';
import { ExtensionList } from '../values/extensions/listed.js';
import { snapshotFor } from '../values/options.js';
import { decodeUtf8, readString } from '../wire/read-string.js';
import { NO_LIMITS } from '../wire/limits.js';
import { Reader, takeTag } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { END_GROUP, FIXED32, LENGTH, NO_TAG, START_GROUP, tagOf, VARINT } from '../wire/tags.js';
import type { Writer } from '../wire/writer.js';
import { extensionsIn, type ExtensionBytes } from './extensions.js';
import { TO_TEXT_RULES, type ToTextOptions } from './options.js';
import { isTagOf, spellRoot, UNKNOWN, type TextField, type TextMessage } from './spelling.js';

/** How each byte is spelt between quotes. */
const SPELLINGS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) =>
  literalOf(Uint8Array.of(byte)).slice(1, -1),
);

/** A type URL that every parser takes in brackets. */
const PLAIN_URL = /^[\w.-][\w./-]{0,2000}\/[\w.]{1,2000}$/;

/** As in protoc, unknown bytes are taken for a message only so many levels deep. */
const MOST_GUESSES = 10;

/** A field that is printed in the place of its number, which is not its place on the wire. */
interface Waiting {
  readonly number: number;
  print(): void;
}

/** Turns the bytes of a message into text. That is built as UTF-8, outside the heap. */
export class Printer {
  private reader: Reader;
  private readonly extensions: ExtensionList | undefined;
  /** The bytes of the extensions that are being printed, which count towards `maxMemory`. */
  private held = 0;
  private pos: number;
  private margin = '';
  /** The serializer did not write the content of an Any, so that may be anything. */
  private isInAny = false;
  private guessesLeft = MOST_GUESSES;

  constructor(
    private readonly writer: Writer,
    bytes: Uint8Array,
    private readonly root: PlannedRoot,
    private readonly snapshot: Snapshot,
    private readonly options: ToTextOptions,
  ) {
    this.reader = new Reader(bytes, 0, bytes.length, root.limits);
    this.extensions = options.extensions && new ExtensionList(options.extensions, snapshot);
    this.pos = writer.bodyStart = writer.start;
    writer.maxSize = root.limits.maxMessageSize;
  }

  print(): string {
    const { writer, root } = this;
    this.fields(spellRoot(root, this.snapshot), NO_TAG);
    const size = this.pos - writer.start;
    if (size > writer.maxSize) tooLarge(size, writer.maxSize);
    return decodeUtf8(writer.bytes, writer.start, this.pos);
  }

  private add(ascii: string): void {
    const bytes = this.writer.reserve(this.pos, ascii.length);
    for (let at = 0; at < ascii.length; at++) bytes[this.pos++] = ascii.charCodeAt(at);
  }

  private fields(message: TextMessage, endTag: number): void {
    const { reader } = this;
    const depth = message.plan || message === UNKNOWN ? 1 : 0;
    if ((reader.depthLeft -= depth) < 0) tooDeep();
    if (message.isAny && endTag === NO_TAG) this.any();
    const taken = this.isInAny ? new Set<unknown>() : undefined;
    // On the wire, a subtype comes first and the extensions come last.
    const extensions = this.extensionsOf(message, endTag);
    const waiting: Waiting[] = [];
    extensions?.forEach((each, number) => wait(waiting, number, () => this.extension(each)));
    for (;;) {
      const tag = reader.nextTag(endTag);
      const field = message.byTag.get(tag);
      const extension = extensions?.get(tag >>> 3);
      if (extension && isTagOf(extension.field, tag)) {
        skipField(reader, tag);
        continue;
      }
      while (waiting.length > 0 && (!field || tag >>> 3 > waiting[0].number)) {
        waiting.shift()!.print();
      }
      if (tag === NO_TAG) break;
      if (taken && field?.slot !== undefined && taken.size === taken.add(field.slot).size) {
        reader.fail('MALFORMED', 'the text format has no way to merge two fields');
      }
      if (field?.isSubType && !taken) {
        const start = reader.pos;
        wait(waiting, tag >>> 3, () => this.fieldAt(start, field, tag));
        skipField(reader, tag);
      } else if (field) this.field(field, tag);
      else if (this.options.keepUnknownFields === false) skipField(reader, tag);
      else this.unknown(tag);
    }
    reader.depthLeft += depth;
  }

  private fieldAt(start: number, field: TextField, tag: number): void {
    const { reader } = this;
    const { pos } = reader;
    reader.pos = start;
    this.field(field, tag);
    reader.pos = pos;
  }

  private extensionsOf(
    { plan }: TextMessage,
    endTag: number,
  ): Map<number, ExtensionBytes> | undefined {
    if (!this.extensions || !plan?.extensible) return undefined;
    const { bytes, pos, end } = this.reader;
    const ahead = this.readerOf(bytes, pos, end);
    ahead.spend(this.held);
    return extensionsIn(ahead, endTag, plan, this.extensions);
  }

  private extension({ field, bytes }: ExtensionBytes): void {
    const outer = this.reader;
    const reader = (this.reader = this.readerOf(bytes, 0, bytes.length));
    this.held += bytes.length;
    try {
      while (reader.pos < reader.end) this.field(field, reader.tag());
    } finally {
      this.reader = outer;
      this.held -= bytes.length;
    }
  }

  /** Another reader at the present depth. */
  private readerOf(bytes: Uint8Array, start: number, end: number): Reader {
    const reader = new Reader(bytes, start, end, this.root.limits);
    reader.depthLeft = this.reader.depthLeft;
    return reader;
  }

  private field(field: TextField, tag: number): void {
    const { reader } = this;
    try {
      const name = (this.options.syntax === 'proto2' && field.proto2Name) || field.name;
      if (field.inner) return this.message(name, field.inner(), tag);
      if (tag === field.tag) return this.scalar(field);
      const outerEnd = reader.enter();
      if (reader.pos === reader.end) this.add(`${this.margin}${field.name}: []\n`);
      while (reader.pos < reader.end) this.scalar(field);
      reader.end = outerEnd;
    } catch (error) {
      throw within(error, `.${field.name}`);
    }
  }

  private message(name: string, message: TextMessage, tag: number, brackets = '{}'): void {
    const { margin } = this;
    this.add(`${margin}${name} ${brackets[0]}\n`);
    this.margin += '  ';
    this.reader.body(tag, (_, endTag) => this.fields(message, endTag), undefined);
    this.margin = margin;
    this.add(`${margin}${brackets[1]}\n`);
  }

  private scalar(field: TextField): void {
    const { protoType, wireType, read } = field.codec!;
    this.add(`${this.margin}${field.name}: `);
    if (wireType === LENGTH) return this.quoted(protoType === 'string');
    const value = read(this.reader);
    const name = field.enum?.names.get(value);
    this.add(
      `${name ?? literalOf(protoType === 'float' ? shortestFloat(value as number) : value)}\n`,
    );
  }

  private quoted(isText: boolean): void {
    const { reader } = this;
    const start = reader.advance(reader.length());
    const { bytes, pos: end } = reader;
    if (isText && this.isInAny) decodeUtf8(bytes, start, end);
    this.add('"');
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte > 127 && isText) this.writer.reserve(this.pos, 1)[this.pos++] = byte;
      else this.add(SPELLINGS[byte]);
    }
    this.add('"\n');
  }

  /** The spelling tells the wire type, so that the field reads back as it was. */
  private unknown(tag: number): void {
    const { reader } = this;
    const name = `${tag >>> 3}`;
    const wireType = tag & 7;
    // Skipping such a tag fails, with the right words.
    if (tag < 8 || wireType === END_GROUP || wireType > FIXED32) skipField(reader, tag);
    if (wireType === START_GROUP) return this.message(name, UNKNOWN, tag, '<>');
    if (wireType === LENGTH && this.guessesLeft && reader.depthLeft && isPlainMessage(reader)) {
      this.guessesLeft--;
      this.message(name, UNKNOWN, tag);
      this.guessesLeft++;
      return;
    }
    this.add(`${this.margin}${name}: `);
    if (wireType === LENGTH) return this.quoted(false);
    const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');
    if (wireType === FIXED32) return this.add(`0x${hex(reader.fixed32())}\n`);
    const low = wireType === VARINT ? reader.varint() : reader.fixed64();
    const { high } = reader;
    this.add(wireType === VARINT ? `${joinUint64(low, high)}\n` : `0x${hex(high)}${hex(low)}\n`);
  }

  /** Spells out the content of an Any, or leaves its two fields to be printed as they are. */
  private any(): void {
    const { reader, isInAny, pos, margin, guessesLeft } = this;
    const before = { pos: reader.pos, end: reader.end, depthLeft: reader.depthLeft };
    let isSpelling = false;
    try {
      const url = takeTag(reader, tagOf(1, LENGTH)) ? readString(reader) : '';
      if (PLAIN_URL.test(url) && takeTag(reader, tagOf(2, LENGTH)) && endsMessage(reader)) {
        const { root } = packedType(url, this.options.types, this.snapshot);
        const message = spellRoot(root, this.snapshot);
        isSpelling = this.isInAny = true;
        return this.message(`[${url}]`, message, LENGTH);
      }
    } catch (error) {
      // Only the outermost Any starts again, which keeps the time linear.
      const isTooLarge = error instanceof Fault && error.code === 'MAX_MESSAGE_SIZE';
      if (!(error instanceof Fault) || isTooLarge || (isInAny && isSpelling)) throw error;
    } finally {
      this.isInAny = isInAny;
    }
    Object.assign(this, { pos, margin, guessesLeft });
    Object.assign(reader, before);
  }
}

function wait(waiting: Waiting[], number: number, print: () => void): void {
  waiting.push({ number, print });
  waiting.sort((a, b) => a.number - b.number);
}

/** Whether the body whose length is next is the last field. */
function endsMessage(reader: Reader): boolean {
  const { pos } = reader;
  const isLast = reader.length() === reader.end - reader.pos;
  reader.pos = pos;
  return isLast;
}

/** Whether the body whose length is next is fields that text gives back byte for byte. */
function isPlainMessage({ bytes, pos, end }: Reader): boolean {
  const reader = new Reader(bytes, pos, end, NO_LIMITS);
  const isShortest = (start: number): boolean => {
    let last = start;
    while (bytes[last] > 127) last++;
    return last === start || bytes[last] !== 0;
  };
  try {
    reader.enter();
    do {
      const start = reader.pos;
      const tag = reader.tag();
      const hasVarint = (tag & 7) === VARINT || (tag & 7) === LENGTH;
      if ((tag & 7) === START_GROUP || !isShortest(start)) return false;
      if (hasVarint && !isShortest(reader.pos)) return false;
      skipField(reader, tag);
    } while (reader.pos < reader.end);
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** The value in protobuf's text format, as a message of the schema that `getProto` gives. */
export function toText<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  options?: ToTextOptions,
): string {
  const snapshot = snapshotFor('toText', options, TO_TEXT_RULES);
  const root = snapshot.rootOf(type);
  const bytes = encode(root, value, toBytes);
  return encode(root, bytes, (writer) =>
    new Printer(writer, bytes, root, snapshot, options ?? {}).print(),
  );
}
