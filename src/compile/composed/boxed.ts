import { nameOf } from '../../errors/describe.js';
import { invalidValue } from '../../errors/fault.js';
import type { BoxedPlan, ValuePlan } from '../../plan/plan.js';
import { accepts } from '../../plan/wire-types.js';
import type { Class } from '../../types/expressions.js';
import { skipField } from '../../wire/skip.js';
import { NO_TAG } from '../../wire/tags.js';
import type { Body } from '../context.js';
import { refuseWireType } from '../other-fields.js';
import type { Field } from './field.js';

/** A wrapper message with one field for each kind of value. With no field at all, it is null. */
export function boxedBody(
  plan: BoxedPlan,
  composeField: (number: number, value: ValuePlan) => Field,
): Body {
  const kinds = plan.layout.map(({ number, value }) => {
    const field = composeField(number, value);
    if ('codec' in value) return { number, field, name: field.expected, holds: value.codec.holds };
    const { type } = value as { type: Class };
    return { number, field, name: nameOf(type), holds: (boxed: unknown) => boxed instanceof type };
  });
  const byNumber = new Map(kinds.map(({ number, field }) => [number, field]));
  const expected = `a boxed value that is exactly one of ${kinds.map(({ name }) => name).join(', ')}`;
  const fix = '. Give it a number in objectOf()';
  return {
    write: (writer, pos, value) => {
      if (value == null) return pos;
      for (const { field, holds } of kinds)
        if (holds(value)) return field.write(writer, pos, value);
      return invalidValue(expected, value, fix);
    },
    read: (reader, endTag) => {
      let value: unknown = null;
      let previous: Field | undefined;
      for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
        const field = byNumber.get(tag >>> 3);
        if (!field) {
          const start = reader.pos;
          // Skipping comes first, since a malformed field is the better explanation.
          skipField(reader, tag);
          reader.pos = start;
          const reason = `expected ${expected}, got one at field ${tag >>> 3}${fix}`;
          return reader.failAtTag('INVALID_VALUE', reason, tag);
        }
        if (!accepts(field.wireTypes, tag)) refuseWireType(reader, tag, field.expected);
        value = field.read(reader, tag, field === previous ? value : undefined);
        previous = field;
      }
      return value;
    },
  };
}
