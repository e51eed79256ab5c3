import { invalidValue } from '../errors/fault.js';
import { HIGH, int64, LOW, words } from '../wire/bits.js';
import { unZigZag, type Reader } from '../wire/reader.js';
import { BIGINT, DATE } from '../wire/sizes.js';
import { FIXED64, MESSAGE_WIRE_TYPES, VARINT } from '../wire/tags.js';
import { highWord, writeFixed64, writeVarint64, writeZigZag64 } from '../wire/write.js';
import type { BodyCodec, ScalarCodec, ValueRules } from './codec.js';
import { FIXED_MESSAGE_ROOM, highs, lows, readNumbers } from './fixed-message.js';
import { joinInt64, joinNumber } from './int64.js';
import {
  compareTimes,
  fromTicks,
  isInRange,
  MS_PER_DAY,
  NANOS_PER_MS,
  timeOf,
  toTicks,
  type Time,
  type TimeValue,
} from './time-values.js';

/** Milliseconds in each unit of bcl.DateTime and bcl.TimeSpan, by the number of the unit. */
const UNITS = [MS_PER_DAY, 3_600_000, 60_000, 1000, 1];
const TICKS_UNIT = 5;
const MIN_MAX_UNIT = 15;
const UTC_KIND = 1;

function checked(type: TimeValue, value: unknown): Time {
  const time = type.toTime(value);
  return time && isInRange(time, type) ? time : invalidValue(type.expected, value);
}

function toValue(type: TimeValue, time: Time | undefined, reader: Reader, start: number): unknown {
  if (time && isInRange(time, type)) {
    const value = type.fromTime(time);
    // A Date keeps what is below a millisecond in a field of its own.
    if (typeof value === 'object') reader.spend(time.nanos === 0 ? DATE : DATE + 64);
    else if (typeof value === 'bigint') reader.spend(BIGINT);
    return value;
  }
  const reason = `expected ${type.expected}. Check that both sides use one compatibilityLevel`;
  return reader.fail('INVALID_VALUE', reason, start);
}

function rulesOf(type: TimeValue, protoType: string): ValueRules {
  const identity = (value: unknown): unknown => {
    const time = type.toTime(value);
    return time && (time.nanos ? `${time.ms}.${time.nanos}` : time.ms);
  };
  return {
    protoType,
    zero: type.fromTime(type.isDate ? type.min : timeOf(0, 0)),
    skipsZero: type.isDate ? 'never' : 'member',
    holds: (value) => {
      const time = type.toTime(value);
      if (!time || !isInRange(time, type)) return false;
      return typeof value !== 'number' || Object.is(type.fromTime(time), value);
    },
    identity,
    time: type,
  };
}

function readFixedTime(type: TimeValue, reader: Reader): unknown {
  const ticks = joinInt64(reader.fixed64(), reader.high);
  let time = fromTicks(ticks);
  if (ticks === 2n ** 63n - 1n) time = type.max;
  else if (ticks === -(2n ** 63n)) time = type.min;
  return toValue(type, time, reader, reader.pos - 8);
}

/** Level 200 with DataFormat.FixedSize: ticks in eight bytes. */
export function fixedTimeCodec(type: TimeValue): ScalarCodec {
  const body = bclTimeCodec(type, false);
  return {
    ...rulesOf(type, 'sfixed64'),
    wireType: FIXED64,
    write: (writer, pos, value) => {
      int64[0] = toTicks(checked(type, value));
      return writeFixed64(writer.bytes, pos, words[LOW], words[HIGH]);
    },
    read: (reader) => readFixedTime(type, reader),
    otherWireTypes: MESSAGE_WIRE_TYPES,
    readOther: (reader, tag) => reader.body(tag, body.readBody, undefined),
  };
}

/** Level 200: a count of the coarsest unit that is exact. */
export function bclTimeCodec(type: TimeValue, includeKind: boolean): BodyCodec {
  const protoType = type.isDate ? '.bcl.DateTime' : '.bcl.TimeSpan';
  return {
    ...rulesOf(type, protoType),
    writeBody: (writer, pos, value) => {
      const time = checked(type, value);
      const bytes = writer.reserve(pos, FIXED_MESSAGE_ROOM);
      let unit = 0;
      let count = compareTimes(time, type.min) === 0 ? -1 : +(compareTimes(time, type.max) === 0);
      if (count !== 0) {
        unit = MIN_MAX_UNIT;
      } else if (time.nanos === 0) {
        while ((count = Math.floor(time.ms / UNITS[unit])) * UNITS[unit] !== time.ms) unit++;
      } else {
        unit = TICKS_UNIT;
        int64[0] = toTicks(time);
        bytes[pos] = 0x08;
        pos = writeZigZag64(bytes, pos + 1, words[LOW], words[HIGH]);
      }
      if (count !== 0) {
        bytes[pos] = 0x08;
        pos = writeZigZag64(bytes, pos + 1, count | 0, highWord(count));
      }
      if (unit !== 0) {
        bytes[pos++] = 0x10;
        bytes[pos++] = unit;
      }
      if (includeKind && type.isDate && unit !== MIN_MAX_UNIT) {
        bytes[pos++] = 0x18;
        bytes[pos++] = UTC_KIND;
      }
      return pos;
    },
    readBody: (reader, endTag) => {
      const start = reader.pos;
      readNumbers(reader, endTag, 3, VARINT, protoType);
      const low = unZigZag(reader, lows[1], highs[1]);
      const { high } = reader;
      const count = joinNumber(low, high);
      const unit = joinNumber(lows[2], highs[2]);
      let time;
      if (unit === TICKS_UNIT) time = fromTicks(joinInt64(low, high));
      else if (unit >= 0 && unit < TICKS_UNIT) time = { ms: count * UNITS[unit], nanos: 0 };
      else if (unit === MIN_MAX_UNIT && Math.abs(count) === 1)
        time = count < 0 ? type.min : type.max;
      return toValue(type, time, reader, start);
    },
    readFixed64: (reader) => readFixedTime(type, reader),
  };
}

/** Puts Google's two numbers where `readNumbers` does. */
function splitTime({ ms, nanos: finer }: Time, isDate: boolean): void {
  let seconds = Math.floor(ms / 1000);
  let nanos = (ms - seconds * 1000) * NANOS_PER_MS + finer;
  // The two parts of a Duration have one sign; a Timestamp's nanoseconds always count forward.
  if (!isDate && seconds < 0 && nanos > 0) {
    seconds++;
    nanos -= 1e9;
  }
  lows[1] = seconds;
  highs[1] = highWord(seconds);
  lows[2] = nanos;
  highs[2] = nanos >> 31;
}

/**
 * Level 240 and up: Google's seconds and nanoseconds. Google's libraries merge a second occurrence
 * into the first, as with any message, and protobuf-net takes the last.
 */
export function wellKnownTimeCodec(
  type: TimeValue,
  writesZeroSeconds: boolean,
  merges: boolean,
): BodyCodec {
  const protoType = `.google.protobuf.${type.isDate ? 'Timestamp' : 'Duration'}`;
  return {
    ...rulesOf(type, protoType),
    merges,
    writeBody: (writer, pos, value) => {
      splitTime(checked(type, value), type.isDate);
      const bytes = writer.reserve(pos, FIXED_MESSAGE_ROOM);
      if ((lows[1] | highs[1]) !== 0 || writesZeroSeconds) {
        bytes[pos] = 0x08;
        pos = writeVarint64(bytes, pos + 1, lows[1], highs[1]);
      }
      if (lows[2] === 0) return pos;
      bytes[pos] = 0x10;
      return writeVarint64(bytes, pos + 1, lows[2], highs[2]);
    },
    readBody: (reader, endTag, existing) => {
      const start = reader.pos;
      const earlier = merges && existing !== undefined ? type.toTime(existing) : undefined;
      if (earlier) splitTime(earlier, type.isDate);
      readNumbers(reader, endTag, 2, VARINT, protoType, !!earlier);
      const nanos = joinNumber(lows[2], highs[2]);
      const time = timeOf(joinNumber(lows[1], highs[1]) * 1000, nanos - (nanos % type.step));
      return toValue(type, time, reader, start);
    },
  };
}
