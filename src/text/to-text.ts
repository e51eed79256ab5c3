import { encode, toBytes } from '../framing/message.js';
import { TYPES_RULE } from '../json/options.js';
import type { TypeModel } from '../model/type-model.js';
import { flag } from '../plan/validate.js';
import type { Class, TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import { snapshotFor } from '../values/options.js';
import { Printer } from './printer.js';

/** The options of `toText`. */
export interface ToTextOptions {
  /** Pass false to leave out unknown fields. They are written by number, which protoc does not read. */
  keepUnknownFields?: boolean;
  /** The contracts to spell out in a `google.protobuf.Any`. Any other content is written as bytes. */
  types?: readonly Class[];
  /** The model that knows the type. The default is the one behind `Serializer`. */
  model?: TypeModel;
}

/** The value in protobuf's text format, as a message of the schema that `getProto` gives. */
export function toText<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  options?: ToTextOptions,
): string {
  const snapshot = snapshotFor('toText', options, { keepUnknownFields: flag, types: TYPES_RULE });
  const root = snapshot.rootOf(type);
  const bytes = encode(root, value, toBytes);
  return encode(root, bytes, (writer) =>
    new Printer(writer, bytes, root, snapshot, options ?? {}).print(),
  );
}
