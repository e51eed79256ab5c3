import { readValue } from '../../compile/other-fields.js';
import { Fault, tooDeep, tooLarge, within } from '../../errors/fault.js';
import { isCollection, isPackable, type BuiltInPlan, type ScalarPlan } from '../../plan/plan.js';
import { accepts, wireTypesOf } from '../../plan/wire-types.js';
import { joinUint64 } from '../../types/int64.js';
import { copyOf } from '../../wire/bytes.js';
import type { Limits } from '../../wire/limits.js';
import { decodeUtf8 } from '../../wire/read-string.js';
import { Reader } from '../../wire/reader.js';
import { skipField, wrongWireType } from '../../wire/skip.js';
import { END_GROUP, FIXED32, LENGTH, NO_TAG, START_GROUP, VARINT } from '../../wire/tags.js';
import type { WireField, WireMessage } from '../fields.js';
import type { ExplainedField } from './explanation.js';
import { labelOf, typeOf } from './labels.js';

type Field = { -readonly [Key in keyof ExplainedField]: ExplainedField[Key] };

/** One message that was read as a type says. */
export interface Instance {
  readonly fields: readonly ExplainedField[];
  /** The field that holds it, and the message that holds that. The root has neither. */
  readonly field?: ExplainedField;
  readonly parent?: Instance;
}

const NO_FIELDS: readonly ExplainedField[] = Object.freeze([]);

/** Reads the fields of one message into a tree, as a type says if one is given. */
export class Walker {
  readonly fields: ExplainedField[] = [];
  readonly instances = new Map<WireMessage, Instance[]>();
  /** The field that was being read when a fault came. */
  path = '';
  private readonly reader: Reader;
  private readonly maxSize: number;

  constructor(bytes: Uint8Array, start: number, end: number, limits: Limits) {
    this.reader = new Reader(bytes, start, end, limits);
    this.maxSize = limits.maxMessageSize;
  }

  /** Returns what stopped it early, if anything did. `fields` then has what came before. */
  walk(message: WireMessage | undefined, path: string): Fault | undefined {
    const { pos, end } = this.reader;
    this.path = path;
    try {
      if (end - pos > this.maxSize) tooLarge(end - pos, this.maxSize, pos);
      this.readFields(this.fields, NO_TAG, path, message, { fields: this.fields });
      return undefined;
    } catch (thrown) {
      // This makes a fault of a stack overflow.
      const error = within(thrown, '');
      if (!(error instanceof Fault)) throw error;
      error.offset ??= this.reader.pos;
      return error;
    }
  }

  private readFields(
    fields: ExplainedField[],
    endTag: number,
    path: string,
    message: WireMessage | undefined,
    instance: Instance,
  ): void {
    const { reader } = this;
    // As in `deserialize`, map entries, wrappers and boxes are no levels of nesting.
    const depth = !message || message.plan ? 1 : 0;
    if ((reader.depthLeft -= depth) < 0) tooDeep(reader.pos);
    if (message && !this.instances.get(message)?.push(instance))
      this.instances.set(message, [instance]);
    const counts = new Map<WireField, number>();
    for (;;) {
      this.path = path;
      const offset = reader.pos;
      const tag = reader.nextTag(endTag);
      if (tag === NO_TAG) {
        if (instance.field) (instance.field as Field).tagBytes += reader.pos - offset;
        break;
      }
      const known = this.knownField(tag, path, message);
      const name = known ? labelOf(known) : String(tag >>> 3);
      const field: Field = {
        name,
        path: path ? `${path}.${name}` : name,
        number: tag >>> 3,
        type: known ? typeOf(known) : '',
        isUnknown: !known,
        offset,
        tagBytes: reader.pos - offset,
        lengthBytes: 0,
        payloadBytes: 0,
        value: undefined,
        fields: NO_FIELDS,
      };
      const index = (known && counts.get(known)) ?? 0;
      if (known && isCollection(known.value) && !isPacked(known, tag & 7))
        field.path += `[${index}]`;
      this.path = field.path;
      reader.claim(1);
      try {
        this.readField(field, tag, known, instance);
      } finally {
        field.payloadBytes = reader.pos - offset - field.tagBytes - field.lengthBytes;
        // A field that a fault cut short is shown only if some of it was read.
        if (field.value !== undefined || field.fields !== NO_FIELDS) fields.push(field);
      }
      if (known) counts.set(known, index + (Array.isArray(field.value) ? field.value.length : 1));
    }
    reader.depthLeft += depth;
  }

  private knownField(
    tag: number,
    path: string,
    message: WireMessage | undefined,
  ): WireField | undefined {
    const wireType = tag & 7;
    // Skipping such a tag fails, with the right words.
    if (tag < 8 || wireType === END_GROUP || wireType > FIXED32) skipField(this.reader, tag);
    const known = message?.byNumber.get(tag >>> 3);
    if (!message || !known || accepts(wireTypesOf(known.value, message.dialect), tag)) return known;
    if (message.dialect === 'standard') return undefined;
    this.path = `${path}.${labelOf(known)}`;
    return wrongWireType(this.reader, tag, typeOf(known));
  }

  private readField(
    field: Field,
    tag: number,
    known: WireField | undefined,
    parent: Instance,
  ): void {
    const { reader } = this;
    const wireType = tag & 7;
    const readInner = (endTag: number): void => {
      const fields = (field.fields = []);
      this.readFields(fields, endTag, field.path, known?.inner?.(), { fields, field, parent });
    };
    // A date or the like is shown as one value, and not by its fields.
    if (!known || !('codec' in known.item)) {
      if (wireType === START_GROUP) {
        field.type ||= 'group';
        readInner(tag + 1);
      } else if (wireType === LENGTH) {
        this.delimited(field, (isCut) =>
          known ? readInner(NO_TAG) : this.guess(field, isCut, () => readInner(NO_TAG)),
        );
      } else {
        this.readUnknownNumber(field, wireType);
      }
    } else if (isPacked(known, wireType)) {
      const { read } = (known.item as ScalarPlan).codec;
      field.type = `packed ${field.type}`;
      this.delimited(field, () => {
        const items: unknown[] = (field.value = []);
        while (reader.pos < reader.end) {
          reader.claim(1);
          items.push(read(reader));
        }
      });
    } else {
      const start = reader.pos;
      field.value = readValue(reader, tag, known.item as ScalarPlan | BuiltInPlan);
      if (wireType === START_GROUP) field.tagBytes *= 2;
      if (wireType !== LENGTH) return;
      while (reader.bytes[start + field.lengthBytes++] > 127);
    }
  }

  private readUnknownNumber(field: Field, wireType: number): void {
    const { reader } = this;
    if (wireType === FIXED32) {
      field.type = 'fixed32';
      field.value = reader.fixed32() >>> 0;
    } else {
      field.type = wireType === VARINT ? 'varint' : 'fixed64';
      const low = wireType === VARINT ? reader.varint() : reader.fixed64();
      field.value = joinUint64(low, reader.high);
    }
  }

  /** Reads a body after its length. Of one that is cut short, it reads what is there, then fails. */
  private delimited(field: Field, readBody: (isCut: boolean) => void): void {
    const { reader } = this;
    const { pos: start, end: outerEnd } = reader;
    const length = joinUint64(reader.varint(), reader.high);
    field.lengthBytes = reader.pos - start;
    const left = outerEnd - reader.pos;
    const isCut = length > left;
    if (!isCut) reader.end = reader.pos + Number(length);
    try {
      readBody(isCut);
    } catch (error) {
      if (!isCut || !(error instanceof Fault)) throw error;
    }
    reader.end = outerEnd;
    if (!isCut) return;
    reader.pos = outerEnd;
    this.path = field.path;
    reader.fail('TRUNCATED', `expected ${length} bytes, but the message has ${left} left`, start);
  }

  /** The wire does not say whether a length is followed by text, a message or other bytes. */
  private guess(field: Field, isCut: boolean, readMessage: () => void): void {
    const { reader } = this;
    const { pos, end, depthLeft, elementsLeft } = reader;
    const text = asText(reader.bytes.subarray(pos, end));
    // The tag of a length-delimited field 1 is a line feed.
    if (text === undefined || text.startsWith('\n')) {
      field.type = 'message';
      try {
        return readMessage();
      } catch (error) {
        if (!(error instanceof Fault) || error.code === 'MAX_ELEMENTS') throw error;
        if (isCut && error.code === 'TRUNCATED' && field.fields.length > 0) return;
      }
    }
    Object.assign(reader, { pos: end, end, depthLeft, elementsLeft });
    field.fields = NO_FIELDS;
    field.type = text === undefined ? 'bytes' : 'string';
    field.value = text ?? copyOf(reader.bytes, pos, end);
  }
}

/** Whether a field of this wire type is a run of the items of a list. */
function isPacked({ value }: WireField, wireType: number): boolean {
  return wireType === LENGTH && value.kind === 'list' && isPackable(value.item);
}

const isControl = (byte: number): boolean =>
  byte === 127 || (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13);

/** The bytes as a string, if they are UTF-8 that a person could have typed. */
function asText(bytes: Uint8Array): string | undefined {
  if (bytes.some(isControl)) return undefined;
  try {
    return decodeUtf8(bytes, 0, bytes.length);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
