import {
  checkedArray,
  checkedCollection,
  refuseNull,
  refuseNullKey,
  withinEntry,
} from '../../plan/collections.js';
import {
  isNumberOnWire,
  type ListPlan,
  type MapPlan,
  type Omission,
  type ValuePlan,
} from '../../plan/plan.js';
import { ownTag } from '../../plan/wire-types.js';
import type { Dialect } from '../../types/options.js';
import { make } from '../../types/recipes.js';
import { FIELD_ROOM, MAX_NUMBER_SIZE } from '../../wire/tags.js';
import { endLength } from '../../wire/write.js';
import { composeField } from '../composed/values.js';
import type { CodecOf } from '../context.js';
import { writeFloats, writeScalar } from './fast-paths.js';
import { bytesOfTag, isInline, isInlineList, isInlineMap, type InlineValue } from './inline.js';
import { js, type Code, type Fragment, type Refer } from './source.js';

export const reserve = (fields: number): Code =>
  js`bytes = writer.bytes;
  if (pos + ${fields * FIELD_ROOM} > bytes.length) bytes = writer.reserve(pos, ${fields * FIELD_ROOM});`;

const writeTag = (tag: number): Fragment =>
  bytesOfTag(tag).map((byte) => js`bytes[pos++] = ${byte};`);

/** The source that writes `value` at `pos`. In a list, `item` is the index for an error. */
export class FieldWriterSource {
  constructor(
    readonly refer: Refer,
    private readonly codecOf: CodecOf,
  ) {}

  /** A number needs room for one field. Any other value makes its own. */
  field(number: number, plan: ValuePlan, dialect: Dialect): Code {
    if (isInline(plan))
      return js`${!isNumberOnWire(plan) && reserve(1)}\n${this.inline(number, plan)}`;
    if (isInlineMap(plan)) return this.map(number, plan, dialect);
    if (isInlineList(plan)) return this.list(number, plan);
    const composed = make(composeField, number, plan, dialect, this.codecOf);
    return js`pos = ${this.refer(composed)}.write(writer, pos, value);`;
  }

  /** An expression that is true unless `value` is left off the wire. */
  isKept(plan: ValuePlan, isOmitted: NonNullable<Omission>): Code {
    const codec = plan.kind === 'scalar' && plan.codec;
    const omitsFalsy = codec && !codec.zero && isOmitted(codec.zero);
    if (omitsFalsy && !codec.identity) {
      return js`value !== ${codec.zero === '' ? '' : codec.zero === 0 ? 0 : codec.zero === false ? js`false` : this.refer(codec.zero)}`;
    }
    // Most values are true in JavaScript's sense, but a number can be too small for a float.
    const isNonZero =
      omitsFalsy &&
      (codec.primitive === 'float'
        ? js`(typeof value === 'number' && Math.fround(value)) || `
        : codec.primitive === 'double' && js`value || `);
    return js`${isNonZero}!${this.refer(isOmitted)}(value)`;
  }

  /** There must be room for one field. It declares `start`, and so needs a block of its own. */
  framed(number: number, framing: { group: boolean }, body: Code): Code {
    const tag = ownTag(number, framing);
    if (framing.group) return js`${[writeTag(tag), body, reserve(1), writeTag(tag + 1)]}`;
    return js`${writeTag(tag)}
      const start = ++pos;
      ${body}
      if (pos - start < 128) writer.bytes[start - 1] = pos - start;
      else pos = ${this.refer(endLength)}(writer, start, pos);`;
  }

  private inline(number: number, plan: InlineValue): Code {
    const { refer } = this;
    if (plan.kind === 'scalar') {
      return js`${[writeTag(ownTag(number, plan)), writeScalar(refer, plan.codec)]}`;
    }
    const write =
      plan.kind === 'message'
        ? js`${refer(this.codecOf(plan.type, plan.level))}.write`
        : js`${refer(plan.codec)}.writeBody`;
    return this.framed(number, plan, js`pos = ${write}(writer, pos, value);`);
  }

  private list(number: number, plan: ListPlan & { item: InlineValue }): Code {
    const { refer } = this;
    const { item } = plan;
    const checked =
      plan.container === 'array'
        ? js`Array.isArray(value) ? value : ${refer(checkedArray)}(value)`
        : js`${refer(checkedCollection)}(${refer(plan)}, value)`;
    const open = js`const items = ${checked};
      const count = items.length;`;
    const each = (
      write: Code,
      first = js`0`,
    ): Code => js`for (item = ${first}; item < count; item++) {
        value = items[item];
        if (value == null) ${refer(refuseNull)}(value);
        ${write}
      }
      item = -1;`;
    if (!plan.packed || !isNumberOnWire(item)) {
      return js`${open}\n${each(js`${reserve(1)}\n${this.inline(number, item)}`)}`;
    }
    const floats = writeFloats(item.codec);
    // protobuf-net leaves a single item unpacked. Google's libraries write no empty list.
    const packs = js`count !== ${+plan.packsAsProtobufNet}`;
    return js`${open}
      let start;
      bytes = writer.reserve(pos, ${FIELD_ROOM} + count * ${MAX_NUMBER_SIZE});
      if (${packs}) {
        ${writeTag(ownTag(number, { group: false }))}
        start = ++pos;
      }${plan.packsAsProtobufNet && js` else {\n${writeTag(ownTag(number, item))}\n}`}
      ${floats}
      ${each(writeScalar(refer, item.codec), floats ? js`written` : undefined)}
      if (${packs}) pos = ${refer(endLength)}(writer, start, pos);`;
  }

  private map(number: number, plan: MapPlan, dialect: Dialect): Code {
    const { refer } = this;
    const part = (partNumber: number, value: ValuePlan, isOmitted: Omission): Code =>
      js`${isOmitted && js`if (${this.isKept(value, isOmitted)}) `}{
        ${isNumberOnWire(value) && reserve(1)}
        ${this.field(partNumber, value, dialect)}
      }`;
    const isMap = plan.container === 'map';
    const entry = js`try {
      value = key;
      if (value == null) ${refer(refuseNullKey)}(value);
      ${part(1, plan.key, plan.isKeyOmitted)}
      value = ${isMap ? js`entry[1]` : js`entries[key]`};
      if (value == null) ${refer(refuseNull)}(value);
      ${part(2, plan.value, plan.isValueOmitted)}
    } catch (error) {
      throw ${refer(withinEntry)}(error, key);
    }`;
    const loop = isMap
      ? js`if (entries.size !== 0) for (const entry of entries) {\nconst key = entry[0];`
      : js`for (const key of Object.keys(entries)) {`;
    return js`const entries = ${isMap && js`value instanceof Map ? value : `}${refer(checkedCollection)}(${refer(plan)}, value);
      ${loop}
        ${reserve(1)}
        ${this.framed(number, plan, entry)}
      }`;
  }
}
