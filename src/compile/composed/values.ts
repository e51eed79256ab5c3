import type { BuiltInPlan, MapPlan, ScalarPlan, ValuePlan, WrapperPlan } from '../../plan/plan.js';
import { expectedOf, ownTag, wireTypesOf } from '../../plan/wire-types.js';
import { constant } from '../../types/codec.js';
import { fromWire } from '../../types/conversions.js';
import type { Dialect } from '../../types/options.js';
import { sizeOf } from '../../wire/sizes.js';
import { writeTag } from '../../wire/write.js';
import type { Body, CodecOf } from '../context.js';
import { readValue } from '../other-fields.js';
import { boxedBody } from './boxed.js';
import { framedField, framedWriter, readFirstField, type Coding, type Field } from './field.js';
import { listField } from './lists.js';
import { entryReader, mapField } from './maps.js';
import { converting } from './surrogates.js';

/** Builds the field for a value out of the fields for its parts. */
export function composeField(
  number: number,
  plan: ValuePlan,
  dialect: Dialect,
  codecOf: CodecOf,
): Field {
  const { write, read, empty } = codingOf(number, plan, dialect, codecOf);
  const message =
    plan.kind === 'message' && !plan.group ? codecOf(plan.type, plan.level) : undefined;
  return {
    write,
    read,
    empty,
    message,
    expected: expectedOf(plan),
    wireTypes: wireTypesOf(plan, dialect),
  };
}

function codingOf(number: number, plan: ValuePlan, dialect: Dialect, codecOf: CodecOf): Coding {
  const part = (partNumber: number, value: ValuePlan): Field =>
    composeField(partNumber, value, dialect, codecOf);
  switch (plan.kind) {
    case 'scalar':
    case 'builtIn':
      return codecField(number, plan);
    case 'message':
      return framedField(number, plan.group, codecOf(plan.type, plan.level));
    case 'boxed':
      return framedField(number, plan.group, boxedBody(plan, part));
    case 'wrapper':
      return wrapperField(number, plan, part(1, plan.inner), dialect);
    case 'surrogate': {
      const wire = part(number, plan.wire);
      return {
        ...wire,
        ...converting(plan, wire, codecOf),
        empty: (reader) => fromWire(plan, wire.empty(reader), reader.pos),
      };
    }
    case 'list':
      return listField(number, plan, part(number, plan.item));
    case 'map':
      return mapField(number, plan, part(1, plan.key), part(2, plan.value), dialect);
  }
}

export function composeEntryReader(
  plan: MapPlan,
  dialect: Dialect,
  codecOf: CodecOf,
): ReturnType<typeof entryReader> {
  const part = (number: number, value: ValuePlan): Field =>
    composeField(number, value, dialect, codecOf);
  return entryReader(plan, part(1, plan.key), part(2, plan.value), dialect);
}

/** A message is its own root. Any other value is field 1 of one, and is written even if zero. */
export function composeRoot(plan: ValuePlan, dialect: Dialect, codecOf: CodecOf): Body {
  if (plan.kind === 'message') return codecOf(plan.type, plan.level);
  return { ...rootBody(plan, dialect, codecOf), rootPlan: plan };
}

function rootBody(plan: ValuePlan, dialect: Dialect, codecOf: CodecOf): Body {
  if (plan.kind === 'surrogate') {
    return converting(plan, composeRoot(plan.wire, dialect, codecOf), codecOf);
  }
  if (plan.kind === 'boxed') {
    return boxedBody(plan, (number, value) => composeField(number, value, dialect, codecOf));
  }
  const field = composeField(1, plan, dialect, codecOf);
  return {
    write: field.write,
    read: (reader, endTag, existing) =>
      readFirstField(reader, endTag, field, dialect, existing) ?? field.empty(reader),
  };
}

function codecField(number: number, plan: ScalarPlan | BuiltInPlan): Coding {
  const tag = ownTag(number, plan);
  const zero = constant(plan.codec.zero);
  const zeroSize = sizeOf(plan.codec.zero);
  return {
    write:
      plan.kind === 'scalar'
        ? (writer, pos, value) => plan.codec.write(writer, writeTag(writer, pos, tag), value)
        : framedWriter(number, plan.group, { write: plan.codec.writeBody }),
    read: (reader, found, existing) => readValue(reader, found, plan, existing),
    empty: (reader) => {
      reader.spend(zeroSize);
      return zero();
    },
  };
}

function wrapperField(number: number, plan: WrapperPlan, inner: Field, dialect: Dialect): Coding {
  const { isOmitted, emptyIsNull } = plan;
  const framed = framedField(number, plan.group, {
    write: (writer, pos, value) =>
      value == null || isOmitted?.(value) ? pos : inner.write(writer, pos, value),
    read: (reader, endTag, existing) =>
      readFirstField(reader, endTag, inner, dialect, existing) ??
      (emptyIsNull ? null : inner.empty(reader)),
  });
  return { ...framed, empty: () => null };
}
