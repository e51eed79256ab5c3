// The messages that become something other than a class.
import { WRAPPED_TYPES } from '../built-in-messages.js';
import type { TypeDescription } from './description.js';
import type { Options } from './options.js';
import type { Message } from './schema.js';

/** Files that come with a compiler or a library, which nobody thinks of generating. */
export const PROVIDED = /^(google\/protobuf|protobuf-net)\//;

const DATETIME = { kind: 'named', name: 'datetime' } as const;
const TIMESPAN = { kind: 'named', name: 'timespan' } as const;

/** By name and fields: protobuf-net's file goes by several paths, and anyone may name a package `bcl`. */
const BCL_TYPES = new Map<string, TypeDescription>([
  ['.bcl.DateTime value=1 scale=2 kind=3', DATETIME],
  ['.bcl.DateTime value=1 scale=2', DATETIME],
  ['.bcl.TimeSpan value=1 scale=2', TIMESPAN],
  ['.bcl.Guid lo=1 hi=2', { kind: 'named', name: 'guid' }],
  ['.bcl.Decimal lo=1 hi=2 signScale=3', { kind: 'named', name: 'decimal' }],
]);

const TIME_TYPES = new Map<string, TypeDescription>([
  ['.google.protobuf.Timestamp', DATETIME],
  ['.google.protobuf.Duration', TIMESPAN],
]);

const JSON_TYPES = new Map<string, TypeDescription>([
  ['.google.protobuf.Struct', { kind: 'jsonObject' }],
  ['.google.protobuf.Value', { kind: 'jsonValue' }],
]);

const WRAPPERS = [...WRAPPED_TYPES.keys()].map((name) => `.google.protobuf.${name}`);

export function bclTypeOf({ fullName, descriptor }: Message): TypeDescription | undefined {
  const fields = descriptor.fields.map(({ name, number }) => `${name}=${number}`);
  return BCL_TYPES.get([fullName, ...fields].join(' '));
}

export function timeTypeOf({ fullName }: Message, options: Options): TypeDescription | undefined {
  return options.well_known_types === 'values' ? TIME_TYPES.get(fullName) : undefined;
}

export function jsonTypeOf({ fullName }: Message, options: Options): TypeDescription | undefined {
  return options.struct === 'json' ? JSON_TYPES.get(fullName) : undefined;
}

export function isUnwrapped({ fullName }: Message, options: Options): boolean {
  return options.well_known_types === 'values' && WRAPPERS.includes(fullName);
}
