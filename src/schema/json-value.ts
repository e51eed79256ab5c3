import { isPlainObject } from '../errors/describe.js';
import { invalidValue } from '../errors/fault.js';
import { defineContract } from '../model/meta-type.js';
import { enumOf, recordOf, surrogate, type ProtoType } from '../types/expressions.js';

/** Whatever `JSON.parse` can give. */
export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;

/** A JSON object. */
export interface JsonObject {
  [key: string]: JsonValue;
}

// Each conversion goes one level deep, so that paths, limits and cycles are the serializer's job.
export class Struct {
  fields: JsonObject = {};
}

export class ListValue {
  values: JsonValue[] = [];
}

export class Value {
  nullValue?: 0 = undefined;
  numberValue?: number = undefined;
  stringValue?: string = undefined;
  boolValue?: boolean = undefined;
  structValue?: JsonObject = undefined;
  listValue?: JsonValue[] = undefined;
}

function toValue(json: JsonValue): Value {
  const value = new Value();
  if (json === null) value.nullValue = 0;
  else if (typeof json === 'number') value.numberValue = json;
  else if (typeof json === 'string') value.stringValue = json;
  else if (typeof json === 'boolean') value.boolValue = json;
  else if (Array.isArray(json)) value.listValue = json;
  else if (isPlainObject(json)) value.structValue = json;
  else invalidValue('null, a boolean, a number, a string, an Array or a plain object', json);
  return value;
}

/** A member type for any JSON value, null included. It travels as `google.protobuf.Value`. */
export const jsonValue: ProtoType<JsonValue> = surrogate(Value, {
  toWire: toValue,
  fromWire: (value): JsonValue =>
    value.stringValue ??
    value.numberValue ??
    value.boolValue ??
    value.structValue ??
    value.listValue ??
    null,
  takesNull: true,
});

/** A member type for a JSON object. It travels as `google.protobuf.Struct`. */
export const jsonObject: ProtoType<JsonObject> = surrogate(Struct, {
  toWire: (fields: JsonObject) => Object.assign(new Struct(), { fields }),
  fromWire: (struct) => struct.fields,
});

const jsonArray = surrogate(ListValue, {
  toWire: (values: JsonValue[]) => Object.assign(new ListValue(), { values }),
  fromWire: (list) => list.values,
});

const NullValue = enumOf({ NULL_VALUE: 0 } as const, 'NullValue');

const inStructProto = {
  package: 'google.protobuf',
  origin: 'google/protobuf/struct.proto',
  dialect: 'standard',
} as const;

defineContract(Struct, { ...inStructProto, name: 'Struct' }).add(1, 'fields', recordOf(jsonValue));
defineContract(ListValue, { ...inStructProto, name: 'ListValue' }).add(1, 'values', [jsonValue]);
defineContract(Value, { ...inStructProto, name: 'Value' })
  .add(1, 'nullValue', NullValue, { oneof: 'kind', name: 'null_value' })
  .add(2, 'numberValue', 'double', { oneof: 'kind', name: 'number_value' })
  .add(3, 'stringValue', 'string', { oneof: 'kind', name: 'string_value' })
  .add(4, 'boolValue', 'bool', { oneof: 'kind', name: 'bool_value' })
  .add(5, 'structValue', jsonObject, { oneof: 'kind', name: 'struct_value' })
  .add(6, 'listValue', jsonArray, { oneof: 'kind', name: 'list_value' });
