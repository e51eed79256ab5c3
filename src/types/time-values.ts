import { isBuiltIn } from '../errors/describe.js';

export const TICKS_PER_MS = 10_000;
export const MS_PER_DAY = 86_400_000;

/**
 * A time since 1970 or a duration: whole milliseconds, rounded down, and the ticks beyond them.
 * Both fit a double exactly over .NET's whole range, so only `asTicks` pays for bigints.
 */
export interface Time {
  readonly ms: number;
  readonly ticks: number;
}

export interface TimeRange {
  readonly isDate: boolean;
  readonly min: Time;
  readonly max: Time;
}

export const DATE_RANGE: TimeRange = {
  isDate: true,
  min: { ms: -62_135_596_800_000, ticks: 0 },
  max: { ms: 253_402_300_799_999, ticks: 9999 },
};

const DURATION_RANGE: TimeRange = {
  isDate: false,
  min: { ms: -922_337_203_685_478, ticks: 4192 },
  max: { ms: 922_337_203_685_477, ticks: 5807 },
};

export function compareTimes(a: Time, b: Time): number {
  return a.ms - b.ms || a.ticks - b.ticks;
}

export function isInRange(time: Time, range: TimeRange): boolean {
  return (
    !Number.isNaN(time.ms) &&
    compareTimes(time, range.min) >= 0 &&
    compareTimes(time, range.max) <= 0
  );
}

/** `ticks` may be negative or more than a millisecond. */
export function timeOf(ms: number, ticks: number): Time {
  const carry = Math.floor(ticks / TICKS_PER_MS);
  return { ms: ms + carry + 0, ticks: ticks - carry * TICKS_PER_MS };
}

export function fromTicks(ticks: bigint): Time {
  return timeOf(Number(ticks / 10_000n), Number(ticks % 10_000n));
}

export function toTicks(time: Time): bigint {
  return BigInt(time.ms) * 10_000n + BigInt(time.ticks);
}

/** How a JavaScript value stands for a time. */
export interface TimeValue<T = unknown> extends TimeRange {
  readonly expected: string;
  /** Undefined for a value of another type. The range is not checked here. */
  toTime(value: unknown): Time | undefined;
  fromTime(time: Time): T;
}

export const dateValue: TimeValue<Date> = {
  ...DATE_RANGE,
  expected: 'a Date in the years 1 to 9999',
  toTime: (value) => {
    if (!isBuiltIn(value, Date)) return undefined;
    const ms = value.getTime();
    // The last millisecond stands for DateTime.MaxValue.
    return { ms, ticks: ms === DATE_RANGE.max.ms ? DATE_RANGE.max.ticks : 0 };
  },
  fromTime: (time) => new Date(time.ms),
};

function toMilliseconds({ ms, ticks }: Time): number {
  const total = ms * TICKS_PER_MS + ticks;
  // One division rounds once, so a decimal fraction comes back as it was written.
  return Math.abs(total) < 2 ** 52 ? total / TICKS_PER_MS : ms + ticks / TICKS_PER_MS;
}

export const durationValue: TimeValue<number> = {
  ...DURATION_RANGE,
  expected: 'a number of milliseconds within the range of a TimeSpan',
  toTime: (value) => {
    if (typeof value !== 'number') return undefined;
    // The nearest doubles stand for TimeSpan.MinValue and MaxValue.
    if (value === toMilliseconds(DURATION_RANGE.min)) return DURATION_RANGE.min;
    if (value === toMilliseconds(DURATION_RANGE.max)) return DURATION_RANGE.max;
    const ms = Math.trunc(value);
    return timeOf(ms, Math.round((value - ms) * TICKS_PER_MS));
  },
  fromTime: toMilliseconds,
};

export function ticksValue(isDate: boolean): TimeValue<bigint> {
  const epoch = isDate ? -toTicks(DATE_RANGE.min) : 0n;
  return {
    ...(isDate ? DATE_RANGE : DURATION_RANGE),
    expected: `a bigint of ticks within the range of a ${isDate ? 'DateTime' : 'TimeSpan'}`,
    toTime: (value) => (typeof value === 'bigint' ? fromTicks(value - epoch) : undefined),
    fromTime: (time) => toTicks(time) + epoch,
  };
}
