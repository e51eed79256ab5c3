import { isBuiltIn } from '../errors/describe.js';
import { DateRemainder } from './date-remainder.js';

export const TICKS_PER_MS = 10_000;
export const NANOS_PER_TICK = 100;
export const NANOS_PER_MS = 1_000_000;
export const MS_PER_DAY = 86_400_000;

/**
 * A time since 1970 or a duration: whole milliseconds, rounded down, and the nanoseconds beyond.
 * Both fit a double exactly over .NET's whole range, so only `asTicks` pays for bigints.
 */
export interface Time {
  readonly ms: number;
  readonly nanos: number;
}

interface TimeRange {
  readonly isDate: boolean;
  readonly min: Time;
  readonly max: Time;
}

export const DATE_RANGE: TimeRange = {
  isDate: true,
  min: { ms: -62_135_596_800_000, nanos: 0 },
  max: { ms: 253_402_300_799_999, nanos: 999_900 },
};

const DURATION_RANGE: TimeRange = {
  isDate: false,
  min: { ms: -922_337_203_685_478, nanos: 419_200 },
  max: { ms: 922_337_203_685_477, nanos: 580_700 },
};

export function compareTimes(a: Time, b: Time): number {
  return a.ms - b.ms || a.nanos - b.nanos;
}

export function isInRange(time: Time, range: TimeRange): boolean {
  const { ms, nanos } = time;
  const { min, max } = range;
  return (
    (ms > min.ms || (ms === min.ms && nanos >= min.nanos)) &&
    (ms < max.ms || (ms === max.ms && nanos <= max.nanos))
  );
}

/** `nanos` may be negative or more than a millisecond. */
export function timeOf(ms: number, nanos: number): Time {
  const carry = Math.floor(nanos / NANOS_PER_MS);
  return { ms: ms + carry + 0, nanos: nanos - carry * NANOS_PER_MS };
}

export function fromTicks(ticks: bigint): Time {
  return timeOf(Number(ticks / 10_000n), Number(ticks % 10_000n) * NANOS_PER_TICK);
}

export function toTicks(time: Time): bigint {
  return BigInt(time.ms) * 10_000n + BigInt(Math.floor(time.nanos / NANOS_PER_TICK));
}

/** How a JavaScript value stands for a time. */
export interface TimeValue<T = unknown> extends TimeRange {
  readonly expected: string;
  /** The nanoseconds that its times are a multiple of: 100 for .NET's ticks, or 1. */
  readonly step: number;
  /** Undefined for a value of another type. The range is not checked here. */
  toTime(value: unknown): Time | undefined;
  fromTime(time: Time): T;
}

export function dateValue(step: number): TimeValue<Date> {
  const max = { ms: DATE_RANGE.max.ms, nanos: NANOS_PER_MS - step };
  // For .NET, the last millisecond stands for DateTime.MaxValue.
  const lastNanos = step === NANOS_PER_TICK ? max.nanos : 0;
  return {
    ...DATE_RANGE,
    max,
    step,
    expected: 'a Date in the years 1 to 9999',
    toTime: (value) => {
      if (!isBuiltIn(value, Date)) return undefined;
      const ms = value.getTime();
      const nanos = DateRemainder.of(value) ?? (ms === max.ms ? lastNanos : 0);
      return { ms, nanos: nanos - (nanos % step) };
    },
    fromTime: ({ ms, nanos }) =>
      nanos === 0 && ms !== max.ms ? new Date(ms) : DateRemainder.keep(new Date(ms), nanos),
  };
}

function toMilliseconds({ ms, nanos }: Time): number {
  const step = nanos % NANOS_PER_TICK === 0 ? NANOS_PER_TICK : 1;
  const stepsPerMs = NANOS_PER_MS / step;
  const total = ms * stepsPerMs + nanos / step;
  // One division rounds once, so a decimal fraction comes back as it was written.
  return Math.abs(total) < 2 ** 52 ? total / stepsPerMs : ms + nanos / NANOS_PER_MS;
}

export function durationValue(step: number): TimeValue<number> {
  return {
    ...DURATION_RANGE,
    step,
    expected: 'a number of milliseconds within the range of a TimeSpan',
    toTime: (value) => {
      if (typeof value !== 'number') return undefined;
      // The nearest doubles stand for TimeSpan.MinValue and MaxValue.
      if (value === toMilliseconds(DURATION_RANGE.min)) return DURATION_RANGE.min;
      if (value === toMilliseconds(DURATION_RANGE.max)) return DURATION_RANGE.max;
      const ms = Math.trunc(value);
      const inTicks = timeOf(ms, Math.round((value - ms) * TICKS_PER_MS) * NANOS_PER_TICK);
      // In a long duration, digits below the tick are only the noise of the double.
      if (step === NANOS_PER_TICK || toMilliseconds(inTicks) === value) return inTicks;
      return timeOf(ms, Math.round((value - ms) * NANOS_PER_MS));
    },
    fromTime: toMilliseconds,
  };
}

export function ticksValue(isDate: boolean): TimeValue<bigint> {
  const epoch = isDate ? -toTicks(DATE_RANGE.min) : 0n;
  return {
    ...(isDate ? DATE_RANGE : DURATION_RANGE),
    step: NANOS_PER_TICK,
    expected: `a bigint of ticks within the range of a ${isDate ? 'DateTime' : 'TimeSpan'}`,
    toTime: (value) => (typeof value === 'bigint' ? fromTicks(value - epoch) : undefined),
    fromTime: (time) => toTicks(time) + epoch,
  };
}
