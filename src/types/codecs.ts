import { cached } from './cache.js';
import { dateOnlyCodec, timeOnlyCodec } from './calendar.js';
import type { Codec } from './codec.js';
import { bclDecimalCodec, textDecimalCodec } from './decimal.js';
import { doubleCodec, floatCodec } from './floats.js';
import { bclGuidCodec, textGuidCodec } from './guid.js';
import { boolCodec, int32Codec } from './int32.js';
import { int64Codec } from './int64.js';
import { DataFormat, type CodecOptions } from './options.js';
import { make } from './recipes.js';
import { fixForTypeName } from './type-hints.js';
import { bytesCodec, stringCodec } from './strings.js';
import { dateValue, durationValue, NANOS_PER_TICK, type TimeValue } from './time-values.js';
import { bclTimeCodec, fixedTimeCodec, wellKnownTimeCodec } from './time.js';

/** A named type in another JavaScript representation. */
export type Variant = 'asNumber' | 'asTicks' | undefined;

/** Says why a type cannot be used with its options. */
export type Refuse = (reason: string) => never;

const cache = new Map<string, Codec>();

/** The codec of a named type. Equal requests get the same codec, so that its code warms up once. */
export function codecOf(
  name: string,
  variant: Variant,
  options: CodecOptions,
  refuse: Refuse,
): Codec {
  const { dialect, compatibilityLevel, includeDateTimeKind, dataFormat, isItem } = options;
  const key = `${[name, variant, dialect, compatibilityLevel, includeDateTimeKind, dataFormat, isItem, options.bytesAsViews]}`;
  return cached(cache, key, () => createCodec(name, variant, options, refuse));
}

function createCodec(name: string, variant: Variant, options: CodecOptions, refuse: Refuse): Codec {
  const standard = options.dialect === 'standard';
  const asText = options.compatibilityLevel === 300;
  if (variant && !(variant === 'asNumber' ? /64$/ : /^(datetime|timespan)$/).test(name)) {
    refuse(`${variant} does not take '${name}'`);
  }
  if (/^([us]?int|s?fixed)(32|64)$/.test(name)) {
    const formatted = formatInteger(name, options.dataFormat, refuse);
    return name.endsWith('32')
      ? make(int32Codec, formatted, standard)
      : make(int64Codec, formatted, !!variant);
  }
  switch (name) {
    case 'double':
      return make(doubleCodec, !standard);
    case 'float':
      return make(floatCodec, !standard);
    case 'bool':
      return make(boolCodec, standard);
    case 'string':
      return stringCodec;
    case 'bytes':
      return make(bytesCodec, !!options.bytesAsViews);
    case 'datetime':
    case 'timespan':
      return timeCodec(name === 'datetime', options, refuse);
    case 'guid':
      return asText
        ? make(textGuidCodec, options.dataFormat === DataFormat.FixedSize)
        : bclGuidCodec;
    case 'decimal':
      return asText ? textDecimalCodec : bclDecimalCodec;
    case 'dateonly':
      return make(dateOnlyCodec);
    case 'timeonly':
      return make(timeOnlyCodec);
  }
  return refuse(`there is no type '${name}'. ${fixForTypeName(name)}`);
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

function timeCodec(isDate: boolean, options: CodecOptions, refuse: Refuse): Codec {
  const { dataFormat, compatibilityLevel } = options;
  const isStandard = options.dialect === 'standard';
  const isWellKnown = compatibilityLevel > 200 || dataFormat === DataFormat.WellKnown;
  const step = isWellKnown && isStandard ? 1 : NANOS_PER_TICK;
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
  const writesZeroSeconds = isDate && !!options.isItem && !isStandard;
  return isWellKnown
    ? make(wellKnownTimeCodec, type, writesZeroSeconds, isStandard)
    : make(bclTimeCodec, type, options.includeDateTimeKind);
}
