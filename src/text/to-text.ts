import { encode, toBytes } from '../framing/message.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import { snapshotFor } from '../values/options.js';
import { TO_TEXT_RULES, type ToTextOptions } from './options.js';
import { Printer } from './printer.js';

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
