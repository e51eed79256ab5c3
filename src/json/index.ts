export type { DeclaredExtension } from '../values/extensions/listed.js';
export { defineJsonNames } from '../schema/enums.js';
export { fromJson, fromJsonString } from './from-json.js';
export { jsonObject, jsonValue, type JsonObject, type JsonValue } from '../schema/json-value.js';
export type { FromJsonOptions, ToJsonOptions, ToJsonStringOptions } from './options.js';
export { toJson, toJsonString } from './to-json.js';
