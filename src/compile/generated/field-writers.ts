import { checkedCollection } from '../../plan/collections.js';
import {
  isNumberOnWire,
  type ListPlan,
  type MapPlan,
  type Omission,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Dialect } from '../../types/options.js';
import { FIELD_ROOM, MAX_NUMBER_SIZE } from '../../wire/tags.js';
import { endLength, type Write } from '../../wire/write.js';
import { refuseNull } from '../composed/lists.js';
import { refuseNullKey, withinEntry } from '../composed/maps.js';
import { composeField } from '../composed/values.js';
import type { CodecOf } from '../context.js';
import { writeScalar } from './fast-paths.js';
import {
  bytesOfTag,
  isInline,
  isInlineList,
  isInlineMap,
  lazily,
  ownTag,
  type InlineValue,
} from './shapes.js';
import { js, Scope, type Code, type Fragment } from './source.js';

export const reserve = (fields: number): Code => js`b = w.reserve(p, ${fields * FIELD_ROOM});`;

const tagBytes = (tag: number): Fragment => bytesOfTag(tag).map((byte) => js`b[p++] = ${byte};`);

/** Most values are true in JavaScript's sense, which settles that they are no zero. */
export function unlessOmitted(
  scope: Scope,
  value: ValuePlan,
  isOmitted: Omission,
  write: Code,
): Code {
  if (!isOmitted) return js`{ ${write} }`;
  const codec = value.kind === 'scalar' && value.codec;
  const omitsFalsy =
    codec && !codec.zero && isOmitted(codec.zero) && (codec.primitive || !codec.identity);
  // A number that is too small for a float is a zero too.
  const isNonZero =
    codec && codec.primitive === 'float' ? js`typeof x === 'number' && Math.fround(x)` : js`x`;
  return js`if (${!!omitsFalsy && js`${isNonZero} || `}!${scope.ref(isOmitted)}(x)) { ${write} }`;
}

/**
 * The source that writes the value in `x`. `w` is the writer, `b` its bytes and `p` the position;
 * `v` is a collection, `n` its length, `i` the item for an error, and `s` the start of a body.
 */
export class FieldWriterSource extends Scope {
  constructor(protected readonly codecOf: CodecOf) {
    super();
  }

  /** There must be room for one field. */
  protected field(number: number, plan: ValuePlan, dialect: Dialect): Code {
    if (isInline(plan)) return this.inline(number, plan);
    if (isInlineMap(plan)) return this.map(number, plan, dialect);
    const compose = (): Write => composeField(number, plan, dialect, this.codecOf).write;
    // The composed field also knows the errors, and the rules for the shortest packed lists.
    const list = isInlineList(plan) && js`${this.list(number, plan)} else `;
    return js`${list}p = ${this.ref(list ? lazily(compose) : compose())}(w, p, x);`;
  }

  protected framed(number: number, framing: { group: boolean }, start: Code, body: Code): Code {
    const tag = ownTag(number, framing);
    if (framing.group) return js`${tagBytes(tag)} ${body} ${reserve(1)} ${tagBytes(tag + 1)}`;
    return js`${tagBytes(tag)} ${start} = ++p; ${body} p = ${this.ref(endLength)}(w, ${start}, p);`;
  }

  private inline(number: number, plan: InlineValue): Code {
    if (plan.kind === 'scalar')
      return js`${tagBytes(ownTag(number, plan))} ${writeScalar(this, plan.codec)}`;
    const write =
      plan.kind === 'message'
        ? js`${this.ref(this.codecOf(plan.type, plan.level))}.write`
        : this.ref(plan.codec.writeBody);
    return this.framed(number, plan, js`s`, js`p = ${write}(w, p, x);`);
  }

  private list(
    number: number,
    { container, item, packed }: ListPlan & { item: InlineValue },
  ): Code {
    const isList =
      container === 'array'
        ? js`Array.isArray(x)`
        : js`x instanceof ${this.ref(container)} && x.length > 0`;
    const each = (write: Code): Code =>
      js`for (i = 0; i < n; i++) { if ((x = v[i]) == null) ${this.ref(refuseNull)}(x); ${write} } i = -1;`;
    if (!packed || !isNumberOnWire(item)) {
      return js`if (${isList}) { n = (v = x).length; ${each(js`${reserve(1)} ${this.inline(number, item)}`)} }`;
    }
    const items = js`b = w.reserve(p, n * ${MAX_NUMBER_SIZE}); ${each(writeScalar(this, item.codec))}`;
    return js`if (${isList} && (n = (v = x).length) > 1) { ${this.framed(number, { group: false }, js`s`, items)} }`;
  }

  private map(number: number, plan: MapPlan, dialect: Dialect): Code {
    const part = (partNumber: number, value: ValuePlan, isOmitted: Omission): Code =>
      js`${reserve(1)} ${unlessOmitted(this, value, isOmitted, this.field(partNumber, value, dialect))}`;
    const entry = js`try {
  if ((x = key) == null) ${this.ref(refuseNullKey)}(x);
  ${part(1, plan.key, plan.isKeyOmitted)}
  if ((x = value) == null) ${this.ref(refuseNull)}(x);
  ${part(2, plan.value, plan.isValueOmitted)}
} catch (error) { throw ${this.ref(withinEntry)}(error, key); }`;
    const loop =
      plan.container === 'map'
        ? js`for (const entry of v) { const key = entry[0], value = entry[1];`
        : js`for (const key of Object.keys(v)) { const value = v[key];`;
    return js`v = ${this.ref(checkedCollection)}(${this.ref(plan)}, x); ${loop} ${reserve(1)} ${this.framed(number, plan, js`n`, entry)} }`;
  }
}
