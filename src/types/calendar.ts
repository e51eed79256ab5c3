import { invalidValue } from '../errors/fault.js';
import { sizeOfJoinedText } from '../wire/sizes.js';
import { VARINT } from '../wire/tags.js';
import type { ScalarCodec } from './codec.js';
import { int64Codec } from './int64.js';
import { DATE_RANGE, MS_PER_DAY, TICKS_PER_MS } from './time-values.js';

const TICKS_PER_SECOND = 1000 * TICKS_PER_MS;
const DAYS_IN_RANGE = 3_652_059;

/** ISO text that travels as a count from 0 up to, but not including, `limit`. */
function countCodec(
  protoType: string,
  expected: string,
  limit: number,
  parse: (text: string) => number,
  format: (count: number) => string,
): ScalarCodec<string> {
  const integer = int64Codec('int64', true);
  const toCount = (value: unknown): number => (typeof value === 'string' ? parse(value) : NaN);
  return {
    protoType,
    zero: format(0),
    skipsZero: 'entry',
    holds: (value) => toCount(value) >= 0 && format(toCount(value)) === value,
    identity: toCount,
    wireType: VARINT,
    write: (writer, pos, value) => {
      const count = toCount(value);
      return count >= 0 ? integer.write(writer, pos, count) : invalidValue(expected, value);
    },
    read: (reader) => {
      const start = reader.pos;
      const count = integer.read(reader) as number;
      if (count < 0 || count >= limit) {
        reader.fail('INVALID_VALUE', `expected ${expected}, got the count ${count}`, start);
      }
      const text = format(count);
      reader.spend(sizeOfJoinedText(text.length));
      return text;
    },
  };
}

const formatDate = (days: number): string =>
  new Date(DATE_RANGE.min.ms + days * MS_PER_DAY).toISOString().slice(0, 10);

function parseDate(text: string): number {
  const days = (Date.parse(`${text}T00:00:00Z`) - DATE_RANGE.min.ms) / MS_PER_DAY;
  // Formatting it again refuses what Date.parse lets through, such as February 30.
  return days >= 0 && days < DAYS_IN_RANGE && formatDate(days) === text ? days : NaN;
}

function formatTime(ticks: number): string {
  const fraction = ticks % TICKS_PER_SECOND;
  const clock = new Date((ticks - fraction) / TICKS_PER_MS).toISOString().slice(11, 19);
  return fraction ? `${clock}.${String(fraction).padStart(7, '0').replace(/0+$/, '')}` : clock;
}

function parseTime(text: string): number {
  const parts = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,7})0*)?)?$/.exec(text);
  if (!parts) return NaN;
  const [, hours, minutes, seconds = '0', fraction = ''] = parts;
  return (+hours * 3600 + +minutes * 60 + +seconds) * TICKS_PER_SECOND + +fraction.padEnd(7, '0');
}

export function dateOnlyCodec(): ScalarCodec<string> {
  return countCodec('int32', "a date such as '2024-02-29'", DAYS_IN_RANGE, parseDate, formatDate);
}

export function timeOnlyCodec(): ScalarCodec<string> {
  const expected = "a time such as '23:59:59.9999999'";
  return countCodec('int64', expected, MS_PER_DAY * TICKS_PER_MS, parseTime, formatTime);
}
