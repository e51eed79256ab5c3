import { isPlainObject, nameOf } from '../../errors/describe.js';
import { invalidValue } from '../../errors/fault.js';
import { holdsExactly, type BoxedPlan, type MessagePlan, type ValuePlan } from '../../plan/plan.js';
import { accepts } from '../../plan/wire-types.js';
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
    const name = 'codec' in value ? field.expected : nameOf((value as MessagePlan).type);
    return { number, field, name, kind: value };
  });
  const byNumber = new Map(kinds.map(({ number, field }) => [number, field]));
  const expected = `a boxed value that is exactly one of ${kinds.map(({ name }) => name).join(', ')}`;
  const fix = '. Give it a number in objectOf()';
  return {
    write: (writer, pos, value) => {
      if (value == null) return pos;
      for (const { field, kind } of kinds) {
        if (holdsExactly(kind, value)) return field.write(writer, pos, value);
      }
      const isCopy = isPlainObject(value) && kinds.some(({ kind }) => kind.kind === 'message');
      const fixForCopy = '. Use copyWith() in place of a spread, or create()';
      return invalidValue(expected, value, isCopy ? fixForCopy : fix);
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
