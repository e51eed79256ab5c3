import { invalidValue } from '../../errors/fault.js';
import type { BuiltInPlan, ScalarPlan } from '../../plan/plan.js';
import { factsOf } from '../../schema/type-facts.js';
import type { Codec } from '../../types/codec.js';
import {
  compareTimes,
  isInRange,
  NANOS_PER_MS,
  timeOf,
  type TimeValue,
} from '../../types/time-values.js';
import { checkAttached } from '../../wire/bytes.js';
import { invalidJson, PackedBytes, type JsonLeaf } from '../tree.js';
import { fromBase64, toBase64 } from './base64.js';
import { enumLeaf } from './enums.js';
import { checked, type Leaf, type LeafOptions } from './forms.js';
import {
  digitsOf,
  doubleFromJson,
  doubleToJson,
  floatToJson,
  integerTextOf,
  leastOf,
} from './numbers.js';
import { isUnicode } from '../../values/unicode.js';
import { formatDuration, formatTimestamp, parseDuration, parseTimestamp } from './times.js';

export function leafOf(plan: ScalarPlan | BuiltInPlan, options: LeafOptions): Leaf {
  const { codec, typeName } = plan;
  if (plan.kind === 'scalar' && plan.enum) return enumLeaf(plan, options);
  const toJson = (value: unknown): JsonLeaf => checked(codec, value) as JsonLeaf;
  switch (factsOf(plan).json) {
    case 'time':
      return timeLeaf(codec.time!, options.isDotNet);
    case 'int32':
      return int32Leaf(codec);
    case 'int64':
      return int64Leaf(codec);
    case 'string':
      return stringLeaf(codec, options.isDotNet);
    case 'bool':
      return {
        toJson: (value) => (typeof value === 'boolean' ? value : toJson(value)),
        fromJson: (json) => (typeof json === 'boolean' ? json : invalidJson('true or false', json)),
      };
    case 'double':
      return {
        toJson: (value) => (typeof value === 'number' ? doubleToJson(value) : toJson(value)),
        fromJson: (json) => (Number.isFinite(json) ? json : doubleFromJson(json)),
      };
    case 'float':
      return {
        toJson: (value) => floatToJson(asFloat(codec, value)),
        fromJson: (json) => asFloat(codec, doubleFromJson(json)),
      };
    case 'bytes':
      return {
        toJson: (value) => toBase64(checkAttached(checked(codec, value) as Uint8Array)),
        fromJson: (json) => (json instanceof PackedBytes ? json.bytes : fromBase64(json)),
      };
    case 'decimal':
      return {
        toJson,
        fromJson: (json) => checked(codec, digitsOf(json) ?? invalidJson('a decimal number', json)),
      };
    case 'text':
      return {
        toJson,
        fromJson: (json) =>
          checked(
            codec,
            typeof json === 'string' ? json : invalidJson(`a ${typeName} as text`, json),
          ),
      };
  }
}

function asFloat(codec: Codec, value: unknown): number {
  const float = typeof value === 'number' ? Math.fround(value) : NaN;
  return Number.isFinite(float) ? float : (checked(codec, value) as number);
}

function int32Leaf(codec: Codec): Leaf {
  const least = leastOf(codec);
  const isPlain = (value: unknown): value is number =>
    typeof value === 'number' && (value | 0) === value && value >= least;
  // `| 0` turns -0 into 0.
  return {
    toJson: (value) => (isPlain(value) ? value | 0 : (checked(codec, value) as number)),
    fromJson: (json) => (isPlain(json) ? json | 0 : checked(codec, +integerTextOf(json))),
  };
}

function int64Leaf(codec: Codec): Leaf {
  const kind = typeof codec.zero;
  return {
    toJson: (value) => `${checked(codec, value)}`,
    fromJson: (json) => {
      const text = integerTextOf(json);
      if (kind !== 'number') return checked(codec, kind === 'bigint' ? BigInt(text) : text);
      if (Number.isSafeInteger(+text)) return checked(codec, +text);
      return invalidJson('an integer within 2^53', json, '. Drop asNumber to read a bigint');
    },
  };
}

/** JSON can hold half a surrogate pair, as a string can. Only ProtoJSON's own rules refuse it. */
function stringLeaf(codec: Codec, isDotNet: boolean): Leaf {
  return {
    toJson: (value) => (typeof value === 'string' ? value : (checked(codec, value) as string)),
    fromJson: (json) => {
      if (typeof json !== 'string') return invalidJson('a string', json);
      return isDotNet || isUnicode(json)
        ? json
        : invalidJson('text without half a surrogate pair', json);
    },
  };
}

function timeLeaf(type: TimeValue, isDotNet: boolean): Leaf {
  return {
    toJson: (value) => {
      const time = type.toTime(value);
      if (!time || !isInRange(time, type)) return invalidValue(type.expected, value);
      const seconds = Math.floor(time.ms / 1000);
      const nanos = (time.ms - seconds * 1000) * NANOS_PER_MS + time.nanos;
      if (type.isDate) return formatTimestamp({ seconds, nanos });
      const borrows = seconds < 0 && nanos > 0;
      return formatDuration(
        borrows ? { seconds: seconds + 1, nanos: nanos - 1e9 } : { seconds, nanos },
        isDotNet,
      );
    },
    fromJson: (json, { exactTimes }) => {
      const { seconds, nanos } = (type.isDate ? parseTimestamp : parseDuration)(json, isDotNet);
      const time = timeOf(seconds * 1000, nanos - (nanos % type.step));
      const value = isInRange(time, type) ? type.fromTime(time) : invalidJson(type.expected, json);
      if (exactTimes && compareTimes(type.toTime(value)!, timeOf(seconds * 1000, nanos)) !== 0) {
        const fix = nanos % 100 ? 'a Timestamp or Duration message' : 'asTicks';
        invalidJson('a time that the member holds exactly', json, `. Round it, or use ${fix}`);
      }
      return value;
    },
  };
}
