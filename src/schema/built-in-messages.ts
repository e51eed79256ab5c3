// The messages that come with protoc and with protobuf-net.
import { enumOf, type NamedTypes, type TypeExpression } from '../types/expressions.js';

/** The fields of each message, numbered from 1. */
export type Messages = Record<string, Record<string, TypeExpression>>;

/** The fields of `google.protobuf.Timestamp` and of `Duration`. */
export const SECONDS = { seconds: 'int64', nanos: 'int32' } as const;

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

const SCALES = { DAYS: 0, HOURS: 1, MINUTES: 2, SECONDS: 3, MILLISECONDS: 4, TICKS: 5, MINMAX: 15 };

/** The messages of protobuf-net's bcl.proto. */
export function bclMessages(): Messages {
  const time = (name: string): Messages[string] => ({
    value: 'sint64',
    scale: enumOf({ ...SCALES }, `${name}.TimeSpanScale`),
  });
  const kind = enumOf({ UNSPECIFIED: 0, UTC: 1, LOCAL: 2 }, 'DateTime.DateTimeKind');
  return {
    TimeSpan: time('TimeSpan'),
    DateTime: { ...time('DateTime'), kind },
    Guid: { lo: 'fixed64', hi: 'fixed64' },
    Decimal: { lo: 'uint64', hi: 'uint32', signScale: 'uint32' },
  };
}
