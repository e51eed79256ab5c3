import type { NamedTypes } from '../types/expressions.js';

/** The messages of google/protobuf/wrappers.proto, each with the type of its one field. */
export const WRAPPED_TYPES: ReadonlyMap<string, keyof NamedTypes> = /* @__PURE__ */ new Map([
  ['DoubleValue', 'double'],
  ['FloatValue', 'float'],
  ['Int64Value', 'int64'],
  ['UInt64Value', 'uint64'],
  ['Int32Value', 'int32'],
  ['UInt32Value', 'uint32'],
  ['BoolValue', 'bool'],
  ['StringValue', 'string'],
  ['BytesValue', 'bytes'],
]);
