import { readValue } from '../../compile/other-fields.js';
import { Fault, tooDeep, tooLarge, within } from '../../errors/fault.js';
import { isCollection, type BuiltInPlan, type ScalarPlan } from '../../plan/plan.js';
import { accepts, wireTypesOf } from '../../plan/wire-types.js';
import { joinUint64 } from '../../types/int64.js';
import { copyOf } from '../../wire/bytes.js';
import type { Limits } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import { skipField, wrongWireType } from '../../wire/skip.js';
import { END_GROUP, FIXED32, LENGTH, NO_TAG, START_GROUP, VARINT } from '../../wire/tags.js';
import type { ExplainedField } from './explanation.js';
import type { Layout, Slot } from './layouts.js';
import { asText } from './text.js';
import { isPacked, typeOf } from './values.js';

type Field = { -readonly [Key in keyof ExplainedField]: ExplainedField[Key] };

/** One message that was read by a layout. */
export interface Instance {
  readonly fields: readonly ExplainedField[];
  /** The field that holds it, and the message that holds that. The root has neither. */
  readonly field?: ExplainedField;
  readonly parent?: Instance;
}

const NO_FIELDS: readonly ExplainedField[] = Object.freeze([]);

/** Reads the fields of one message into a tree, by a layout where there is one. */
export class Walker {
  readonly fields: ExplainedField[] = [];
  readonly instances = new Map<Layout, Instance[]>();
  /** The field that was being read when a fault came. */
  path = '';
  private readonly reader: Reader;
  private readonly maxSize: number;

  constructor(bytes: Uint8Array, start: number, end: number, limits: Limits) {
    this.reader = new Reader(bytes, start, end, limits);
    this.maxSize = limits.maxMessageSize;
  }

  /** Returns what stopped it early, if anything did. `fields` then has what came before. */
  walk(layout: Layout | undefined, path: string): Fault | undefined {
    const { pos, end } = this.reader;
    this.path = path;
    try {
      if (end - pos > this.maxSize) tooLarge(end - pos, this.maxSize, pos);
      this.readFields(this.fields, NO_TAG, path, layout, { fields: this.fields });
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
    layout: Layout | undefined,
    instance: Instance,
  ): void {
    const { reader } = this;
    // As in `deserialize`, map entries, wrappers and boxes are no levels of nesting.
    const depth = !layout || layout.level ? 1 : 0;
    if ((reader.depthLeft -= depth) < 0) tooDeep(reader.pos);
    if (layout && !this.instances.get(layout)?.push(instance))
      this.instances.set(layout, [instance]);
    const counts = new Map<Slot, number>();
    for (;;) {
      this.path = path;
      const offset = reader.pos;
      const tag = reader.nextTag(endTag);
      if (tag === NO_TAG) {
        if (instance.field) (instance.field as Field).tagBytes += reader.pos - offset;
        break;
      }
      const slot = this.slotFor(tag, path, layout);
      const name = slot?.name ?? String(tag >>> 3);
      const field: Field = {
        name,
        path: path ? `${path}.${name}` : name,
        number: tag >>> 3,
        type: slot ? typeOf(slot) : '',
        isUnknown: !slot,
        offset,
        tagBytes: reader.pos - offset,
        lengthBytes: 0,
        payloadBytes: 0,
        value: undefined,
        fields: NO_FIELDS,
      };
      const index = (slot && counts.get(slot)) ?? 0;
      if (slot && isCollection(slot.value) && !isPacked(slot, tag & 7)) field.path += `[${index}]`;
      this.path = field.path;
      reader.claim(1);
      try {
        this.readField(field, tag, slot, instance);
      } finally {
        field.payloadBytes = reader.pos - offset - field.tagBytes - field.lengthBytes;
        // A field that a fault cut short is shown only if some of it was read.
        if (field.value !== undefined || field.fields !== NO_FIELDS) fields.push(field);
      }
      if (slot) counts.set(slot, index + (Array.isArray(field.value) ? field.value.length : 1));
    }
    reader.depthLeft += depth;
  }

  private slotFor(tag: number, path: string, layout: Layout | undefined): Slot | undefined {
    const wireType = tag & 7;
    // Skipping such a tag fails, with the right words.
    if (tag < 8 || wireType === END_GROUP || wireType > FIXED32) skipField(this.reader, tag);
    const slot = layout?.slots.get(tag >>> 3);
    if (!layout || !slot || accepts(wireTypesOf(slot.value, layout.dialect), tag)) return slot;
    if (layout.dialect === 'standard') return undefined;
    this.path = `${path}.${slot.name}`;
    return wrongWireType(this.reader, tag, typeOf(slot));
  }

  private readField(field: Field, tag: number, slot: Slot | undefined, parent: Instance): void {
    const { reader } = this;
    const wireType = tag & 7;
    const readInner = (endTag: number): void => {
      const fields = (field.fields = []);
      this.readFields(fields, endTag, field.path, slot?.inner?.(), { fields, field, parent });
    };
    if (!slot || slot.inner) {
      if (wireType === START_GROUP) {
        field.type ||= 'group';
        readInner(tag + 1);
      } else if (wireType === LENGTH) {
        this.delimited(field, (isCut) =>
          slot ? readInner(NO_TAG) : this.guess(field, isCut, () => readInner(NO_TAG)),
        );
      } else {
        this.readUnknownNumber(field, wireType);
      }
    } else if (isPacked(slot, wireType)) {
      const { read } = (slot.item as ScalarPlan).codec;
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
      field.value = readValue(reader, tag, slot.item as ScalarPlan | BuiltInPlan);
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
