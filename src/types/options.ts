import type { TimeValue } from './time-values.js';

/** How a member is laid out on the wire, as protobuf-net's `DataFormat`. */
export const DataFormat = {
  /** The usual form of the type. */
  Default: 0,
  /** A signed integer as a zigzag varint, short for small negative numbers. */
  ZigZag: 1,
  /** An integer as a plain varint. */
  TwosComplement: 2,
  /** An integer, date or duration in 4 or 8 bytes; a guid at level 300 in 16. */
  FixedSize: 3,
  /** A sub-message between a start and an end tag instead of after a length. */
  Group: 4,
  /** A date or duration as `google.protobuf.Timestamp` or `Duration`. */
  WellKnown: 5,
} as const;
/** One of the values of `DataFormat`. */
export type DataFormat = (typeof DataFormat)[keyof typeof DataFormat];

/** protobuf-net's `CompatibilityLevel`: the wire form of dates, durations, guids and decimals. */
export type CompatibilityLevel = 200 | 240 | 300;

/** Whose rules hold in the corners where protobuf-net and Google's libraries differ. */
export type Dialect = 'protobuf-net' | 'standard';

/** Everything besides its name that decides the codec of a type. */
export interface CodecOptions {
  readonly dialect: Dialect;
  readonly compatibilityLevel: CompatibilityLevel;
  readonly includeDateTimeKind: boolean;
  readonly bytesAsViews?: boolean;
  readonly dataFormat: DataFormat;
  /** Whether the value is an item of a list, or a key or value of a map. */
  readonly isItem?: boolean;
  /** Makes another representation than a Date or milliseconds. It comes with `asTicks`. */
  readonly timeValue?: (isDate: boolean) => TimeValue;
}
