// The table of the types that are written as a name, with all that the core knows about each.
import { cached } from './cache.js';
import { dateOnlyCodec, timeOnlyCodec } from './calendar.js';
import type { Codec, Refuse } from './codec.js';
import { bclDecimalCodec, textDecimalCodec } from './decimal.js';
import { doubleCodec, floatCodec } from './floats.js';
import { bclGuidCodec, textGuidCodec } from './guid.js';
import { boolCodec, int32Codec } from './int32.js';
import { int64Codec } from './int64.js';
import { DataFormat, type CodecOptions } from './options.js';
import { make } from './recipes.js';
import { bytesCodec, stringCodec } from './strings.js';
import { dateValue, durationValue, NANOS_PER_TICK, type TimeValue } from './time-values.js';
import { bclTimeCodec, fixedTimeCodec, wellKnownTimeCodec } from './time.js';

/** The JavaScript value of each type that is written as a name. */
export interface NamedTypes {
  double: number;
  float: number;
  int32: number;
  uint32: number;
  sint32: number;
  fixed32: number;
  sfixed32: number;
  int64: bigint;
  uint64: bigint;
  sint64: bigint;
  fixed64: bigint;
  sfixed64: bigint;
  bool: boolean;
  string: string;
  bytes: Uint8Array;
  datetime: Date;
  timespan: number;
  guid: string;
  decimal: string;
  dateonly: string;
  timeonly: string;
  object: Boxed;
}

/** What the type `'object'` can hold. */
export type Boxed = number | string | Uint8Array | boolean | bigint | Date | null;

/** The named types that have a codec. */
export type TypeName = Exclude<keyof NamedTypes, 'object'>;

/** A named type in another JavaScript representation. */
export type Variant = 'asNumber' | 'asTicks' | undefined;

interface NamedType {
  codec(options: CodecOptions, refuse: Refuse, name: string, variant: Variant): Codec;
  /** The other representation that it can have. */
  readonly variant?: Variant;
  /** Whether protobuf-net takes a dictionary with such keys for a protobuf map. */
  readonly isMapKey?: true;
  /** Whether protobuf-net cannot read a packed list of it, though it is a number on the wire. */
  readonly neverPacks?: true;
  /** Whether protobuf-net ignores `DataFormat.Group` for it, though it is a message on the wire. */
  readonly neverGroups?: true;
}

const isStandard = (options: CodecOptions): boolean => options.dialect === 'standard';
const isText = (options: CodecOptions): boolean => options.compatibilityLevel === 300;

const INT32: NamedType = {
  codec: (options, refuse, name) =>
    make(int32Codec, formatInteger(name, options.dataFormat, refuse), isStandard(options)),
  isMapKey: true,
};

const INT64: NamedType = {
  codec: (options, refuse, name, variant) =>
    make(int64Codec, formatInteger(name, options.dataFormat, refuse), !!variant),
  variant: 'asNumber',
  isMapKey: true,
};

const TIME: NamedType = { codec: timeCodec, variant: 'asTicks' };

export const NAMED_TYPES: Readonly<Record<TypeName, NamedType>> = {
  double: { codec: (options) => make(doubleCodec, !isStandard(options)) },
  float: { codec: (options) => make(floatCodec, !isStandard(options)) },
  int32: INT32,
  uint32: INT32,
  sint32: INT32,
  fixed32: INT32,
  sfixed32: INT32,
  int64: INT64,
  uint64: INT64,
  sint64: INT64,
  fixed64: INT64,
  sfixed64: INT64,
  bool: { codec: (options) => make(boolCodec, isStandard(options)) },
  string: { codec: () => stringCodec, isMapKey: true },
  bytes: { codec: (options) => make(bytesCodec, !!options.bytesAsViews) },
  datetime: TIME,
  timespan: TIME,
  guid: {
    codec: (options) =>
      isText(options)
        ? make(textGuidCodec, options.dataFormat === DataFormat.FixedSize)
        : bclGuidCodec,
    isMapKey: true,
  },
  decimal: {
    codec: (options) => (isText(options) ? textDecimalCodec : bclDecimalCodec),
    neverGroups: true,
  },
  dateonly: { codec: () => make(dateOnlyCodec), neverPacks: true },
  timeonly: { codec: () => make(timeOnlyCodec), neverPacks: true },
};

export const isTypeName = (name: string): name is TypeName => Object.hasOwn(NAMED_TYPES, name);

const cache = new Map<string, Codec>();

/** Equal requests get the same codec, so that its code warms up once. */
export function codecOf(
  name: TypeName,
  variant: Variant,
  options: CodecOptions,
  refuse: Refuse,
): Codec {
  const { dialect, compatibilityLevel, includeDateTimeKind, dataFormat, isItem } = options;
  const key = `${[name, variant, dialect, compatibilityLevel, includeDateTimeKind, dataFormat, isItem, options.bytesAsViews]}`;
  return cached(cache, key, () => NAMED_TYPES[name].codec(options, refuse, name, variant));
}

function formatInteger(name: string, dataFormat: DataFormat, refuse: Refuse): string {
  if (dataFormat === DataFormat.Default) return name;
  const bits = name.slice(-2);
  const signed = /^[is]/.test(name);
  let formatted;
  if (dataFormat === DataFormat.FixedSize) formatted = signed ? 'sfixed' : 'fixed';
  else if (dataFormat === DataFormat.TwosComplement) formatted = signed ? 'int' : 'uint';
  else if (dataFormat === DataFormat.ZigZag && signed) formatted = 'sint';
  // A name such as 'sint32' has chosen its format already.
  if (formatted && (formatted + bits === name || /^u?int/.test(name))) return formatted + bits;
  return refuse(`'${name}' cannot have this dataFormat. Remove the option`);
}

function timeCodec(options: CodecOptions, refuse: Refuse, name: string): Codec {
  const isDate = name === 'datetime';
  const { dataFormat, compatibilityLevel } = options;
  const isWellKnown = compatibilityLevel > 200 || dataFormat === DataFormat.WellKnown;
  const step = isWellKnown && isStandard(options) ? 1 : NANOS_PER_TICK;
  const type = options.timeValue
    ? make(options.timeValue, isDate)
    : make<[number], TimeValue>(isDate ? dateValue : durationValue, step);
  if (dataFormat === DataFormat.ZigZag || dataFormat === DataFormat.TwosComplement) {
    refuse('a date or a duration cannot have this dataFormat. Remove the option');
  }
  if (dataFormat === DataFormat.FixedSize) {
    if (compatibilityLevel === 200) return make(fixedTimeCodec, type);
    refuse('DataFormat.FixedSize on a date or a duration needs compatibilityLevel 200');
  }
  // In a collection, protobuf-net reads a Timestamp without seconds as the year 1.
  const writesZeroSeconds = isDate && !!options.isItem && !isStandard(options);
  return isWellKnown
    ? make(wellKnownTimeCodec, type, writesZeroSeconds, isStandard(options))
    : make(bclTimeCodec, type, options.includeDateTimeKind);
}
