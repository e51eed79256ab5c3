import { Fault } from '../../errors/fault.js';
import { DATE_RANGE, isInRange } from '../../types/time-values.js';
import { invalidJson } from '../tree.js';

/** As in Google's messages: a Timestamp's nanos count forward, a Duration's have its sign. */
interface Seconds {
  readonly seconds: number;
  readonly nanos: number;
}

const LONGEST_DURATION = 315_576_000_000;
const MAX_NANOS = 999_999_999;

const TIMESTAMP =
  /^(\d{4}-\d\d-(\d\d)T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d{1,9}))?(Z|([+-])([01]\d|2[0-3]):([0-5]\d))?$/;
const DURATION = /^(-?)(\d{1,15})(?:\.(\d{1,9}))?s$/;
const TIME_SPAN = /^(-?)(?:(\d{1,8})\.)?([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,7}))?$/;

const isDateSecond = (seconds: number): boolean =>
  isInRange({ ms: seconds * 1000, nanos: 0 }, DATE_RANGE);

const nanosOf = (fraction = ''): number => +fraction.padEnd(9, '0');

/** Nothing, or 3, 6 or 9 digits. */
const fractionOf = (nanos: number): string =>
  nanos === 0 ? '' : `.${`${nanos}`.padStart(9, '0').replace(/(000)+$/, '')}`;

function outOfRange(expected: string, { seconds, nanos }: Seconds): never {
  throw new Fault('INVALID_VALUE', `expected ${expected}, got ${seconds} s and ${nanos} ns`);
}

export function formatTimestamp(time: Seconds): string {
  const { seconds, nanos } = time;
  if (!isDateSecond(seconds) || nanos < 0 || nanos > MAX_NANOS) {
    outOfRange('a Timestamp in the years 1 to 9999, with nanos from 0 to 999999999', time);
  }
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${fractionOf(nanos)}Z`;
}

/** Databases write a space for the T, and offsets such as +0200 and +02. */
const asRfc3339 = (text: string): string =>
  text
    .replace(' ', 'T')
    .replace(/([+-]\d\d)(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);

/** .NET writes a DateTime of no kind without a zone. It is UTC here, as in the binary format. */
export function parseTimestamp(json: unknown, isDotNet: boolean): Seconds {
  const parts =
    typeof json === 'string' &&
    (TIMESTAMP.exec(json) ?? (isDotNet && TIMESTAMP.exec(asRfc3339(json))));
  if (parts) {
    const [, clock, day, fraction, zone, sign = '+', hours = '0', minutes = '0'] = parts;
    const date = new Date(`${clock}Z`);
    const seconds = date.getTime() / 1000 - +`${sign}60` * (+hours * 60 + +minutes);
    // A Date takes February 30 for a day in March.
    const isReal = date.getUTCDate() === +day && isDateSecond(seconds);
    if (isReal && (zone || isDotNet)) return { seconds, nanos: nanosOf(fraction) };
  }
  return invalidJson('a time such as "2024-02-29T12:30:00Z", in the years 1 to 9999', json);
}

/** A TimeSpan can be three times as long as a Duration. */
export function formatDuration(time: Seconds, isDotNet: boolean): string {
  const { seconds, nanos } = time;
  const isTooLong = !isDotNet && Math.abs(seconds) > LONGEST_DURATION;
  if (isTooLong || Math.abs(nanos) > MAX_NANOS || seconds * nanos < 0) {
    outOfRange('a Duration within 10,000 years, with nanos of its sign below a second', time);
  }
  const sign = seconds < 0 || nanos < 0 ? '-' : '';
  return `${sign}${Math.abs(seconds)}${fractionOf(Math.abs(nanos))}s`;
}

function signed(sign: string, seconds: number, fraction: string | undefined): Seconds {
  const nanos = nanosOf(fraction);
  return sign ? { seconds: 0 - seconds, nanos: 0 - nanos } : { seconds, nanos };
}

export function parseDuration(json: unknown, isDotNet: boolean): Seconds {
  const text = typeof json === 'string' ? json : '';
  const duration = DURATION.exec(text);
  if (duration && (isDotNet || +duration[2] <= LONGEST_DURATION)) {
    return signed(duration[1], +duration[2], duration[3]);
  }
  const span = isDotNet && TIME_SPAN.exec(text);
  if (!span) {
    const others = isDotNet ? ' or "1.02:30:00"' : ', within 10,000 years';
    return invalidJson(`a duration such as "1.5s"${others}`, json);
  }
  const [, sign, days = '0', hours, minutes, seconds, fraction] = span;
  return signed(sign, ((+days * 24 + +hours) * 60 + +minutes) * 60 + +seconds, fraction);
}
