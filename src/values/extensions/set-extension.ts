import { isSet } from '../../compile/instances.js';
import { setUnknownFields, unknownFieldsOf } from '../../compile/unknown-fields.js';
import type { TypeExpression, ValueOf } from '../../types/expressions.js';
import type { Writable } from '../../types/fit.js';
import { wrongArgument } from '../contracts.js';
import { joinBytes, splitFields } from '../unknown-fields.js';
import {
  checkChangeable,
  planExtension,
  writeExtension,
  type ExtensionOptions,
} from './extension.js';

/** Replaces an unknown field of an extensible message. A zero is written; undefined removes it. */
export function setExtension<const Type extends TypeExpression>(
  message: object,
  number: number,
  type: Type,
  value: Writable<ValueOf<Type>> | null | undefined,
  options?: ExtensionOptions,
): void {
  const extension = planExtension('setExtension', message, number, type, options);
  checkChangeable('setExtension', message);
  const written = writeExtension(extension, value);
  const level = extension.level.type;
  const others = splitFields(unknownFieldsOf(message, level))
    .filter((field) => field.number !== number)
    .map((field) => field.bytes);
  setUnknownFields(message, level, joinBytes([...others, written]));
}

/**
 * Adds an unknown field after those that an extensible message has, as `Extensible.AppendValue`
 * does. Read as a list, the field has gained an item; read as one value, the last one counts.
 */
export function appendExtension<const Type extends TypeExpression>(
  message: object,
  number: number,
  type: Type,
  value: Writable<ValueOf<Type>>,
  options?: ExtensionOptions,
): void {
  const extension = planExtension('appendExtension', message, number, type, options);
  checkChangeable('appendExtension', message);
  if (!isSet(extension.member, value)) {
    wrongArgument('appendExtension', `expected a value for ${extension.name}, got ${value}`);
  }
  const written = writeExtension(extension, value);
  const level = extension.level.type;
  const kept = unknownFieldsOf(message, level);
  setUnknownFields(message, level, joinBytes(kept ? [kept, written] : [written]));
}
