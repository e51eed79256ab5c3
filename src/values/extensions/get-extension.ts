import { skipPart } from '../../compile/composed/field.js';
import { unknownFieldsOf } from '../../compile/unknown-fields.js';
import { toDeserializeError, within } from '../../errors/fault.js';
import { isCollection } from '../../plan/plan.js';
import { accepts } from '../../plan/wire-types.js';
import type { TypeExpression, ValueOf } from '../../types/expressions.js';
import { Reader } from '../../wire/reader.js';
import { NO_TAG } from '../../wire/tags.js';
import { planExtension, type Extension, type ExtensionOptions } from './extension.js';

/** Reads an unknown field as a list, as `Extensible.GetValues` does. Absent, it is empty. */
export function getExtension<const Type extends readonly [TypeExpression]>(
  message: object,
  number: number,
  type: Type,
  options?: ExtensionOptions,
): ValueOf<Type>;
/** Reads an unknown field of an extensible message. Absent, it is the `defaultValue`. */
export function getExtension<const Type extends TypeExpression>(
  message: object,
  number: number,
  type: Type,
  options: ExtensionOptions & { defaultValue: ValueOf<Type> },
): ValueOf<Type>;
/**
 * Reads an unknown field of an extensible message, as `Extensible.GetValue` does. Absent, it is
 * undefined. The result is a copy: to change the message, call `setExtension`.
 */
export function getExtension<const Type extends TypeExpression>(
  message: object,
  number: number,
  type: Type,
  options?: ExtensionOptions,
): ValueOf<Type> | undefined;
export function getExtension(
  message: object,
  number: number,
  type: TypeExpression,
  options?: ExtensionOptions,
): unknown {
  const extension = planExtension('getExtension', message, number, type, options);
  const { member, level, name } = extension;
  const bytes = unknownFieldsOf(message, level.type);
  try {
    const value = bytes && readOccurrences(extension, bytes);
    extension.judge?.enforce(value);
    if (value !== undefined) return value;
  } catch (error) {
    throw toDeserializeError(within(error, ''), name);
  }
  const hasAbsentValue = isCollection(member.value) || member.defaultValue !== undefined;
  return hasAbsentValue ? member.absent?.() : undefined;
}

function readOccurrences({ member, level, field, limits }: Extension, bytes: Uint8Array): unknown {
  const reader = new Reader(bytes, 0, bytes.length, limits);
  let value: unknown;
  for (let tag; (tag = reader.nextTag(NO_TAG)) !== NO_TAG;) {
    const own = tag >>> 3 === member.number ? field : undefined;
    if (own && accepts(own.wireTypes, tag)) value = own.read(reader, tag, value ?? undefined);
    else skipPart(reader, tag, own, level.dialect);
  }
  return value;
}
