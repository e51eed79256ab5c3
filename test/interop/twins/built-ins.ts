import fc from 'fast-check';
import { asTicks } from 'protocontract';
import { integers, long } from './scalars';
import { type Twin, without } from './twin';

const minDate = new Date('0001-01-01T00:00:00.000Z');
const maxDate = new Date('9999-12-31T23:59:59.999Z');
const maxDateTicks = 3155378975999999999n;
const epochTicks = 621355968000000000n;

// The level-200 form picks the coarsest unit that is exact.
const units = fc.constantFrom(1, 1000, 60_000, 3_600_000, 86_400_000);
const inUnits = (min: number, max: number) =>
  fc.tuple(integers(BigInt(min), BigInt(max)), units).map(([ms, unit]) => {
    const rest = ms % BigInt(unit);
    return Number(ms - rest);
  });

export const dateTime: Twin = {
  csharp: 'DateTime',
  type: 'datetime',
  arbitrary: fc.oneof(
    fc.date({ min: minDate, max: maxDate, noInvalidDate: true }),
    inUnits(+minDate, +maxDate).map((ms) => new Date(ms)),
  ),
  examples: {
    epoch: new Date(0),
    days: new Date('2024-02-29T00:00Z'),
    hours: new Date('2024-03-31T02:00Z'),
    minutes: new Date('2024-09-29T02:50Z'),
    seconds: new Date('2038-01-19T03:14:08Z'),
    milliseconds: new Date('2024-02-29T12:34:56.789Z'),
    'before the epoch': new Date(-1500),
    'year 99': new Date('0099-12-31T00:00:00.001Z'),
    MinValue: minDate,
    MaxValue: maxDate,
  },
};

/** protobuf-net loses the first second of 1970 as a Timestamp in a collection. */
export const timestampItem = without(dateTime, (date) => Math.floor(+(date as Date) / 1000) === 0);

export const dateTimeTicks: Twin = {
  csharp: 'DateTime',
  variant: 'as ticks',
  type: asTicks('datetime'),
  arbitrary: fc.oneof(
    fc.bigInt({ min: 0n, max: maxDateTicks }),
    integers(-epochTicks, epochTicks).map((ticks) => epochTicks + ticks),
  ),
  examples: {
    MinValue: 0n,
    'MinValue + 1': 1n,
    'epoch - 1': epochTicks - 1n,
    'epoch + 1': epochTicks + 1n,
    'MaxValue - 1': maxDateTicks - 1n,
    MaxValue: maxDateTicks,
  },
};

// protobuf-net rounds a longer whole number of units when it reads one: see ../corners/writing.ts.
const longestExactMs = Math.floor(2 ** 53 / 625);

export const timeSpan: Twin = {
  csharp: 'TimeSpan',
  type: 'timespan',
  arbitrary: fc.oneof(
    inUnits(-longestExactMs, longestExactMs),
    integers(-(10n ** 15n), 10n ** 15n).map((ticks) => Number(ticks) / 10_000),
  ),
  examples: {
    zero: 0,
    days: 2 * 86_400_000,
    hours: 25 * 3_600_000,
    minutes: -90 * 60_000,
    seconds: 61_000,
    '-1.5 s': -1500,
    'one tick': 0.0001,
    'minus one tick': -0.0001,
    MinValue: -922337203685477.6,
    MaxValue: 922337203685477.6,
  },
};

export const timeSpanTicks: Twin = {
  csharp: 'TimeSpan',
  variant: 'as ticks',
  type: asTicks('timespan'),
  arbitrary: long.arbitrary.filter((ticks) => (ticks as bigint) % 10_000n !== 0n),
  examples: {
    zero: 0n,
    MinValue: -(2n ** 63n),
    'MinValue + 1': 1n - 2n ** 63n,
    'MaxValue - 1': 2n ** 63n - 2n,
    MaxValue: 2n ** 63n - 1n,
  },
};

const emptyGuid = '00000000-0000-0000-0000-000000000000';

export const guid: Twin = {
  csharp: 'Guid',
  type: 'guid',
  arbitrary: fc
    .bigInt({ min: 0n, max: 2n ** 128n - 1n })
    .map((bits) => bits.toString(16).padStart(32, '0'))
    .map((hex) => hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')),
  examples: {
    Empty: emptyGuid,
    'distinct bytes': '00112233-4455-6677-8899-aabbccddeeff',
    'first half zero': '00000000-0000-0000-0000-000000000001',
    'second half zero': 'ffffffff-ffff-ffff-0000-000000000000',
  },
};

const maxMantissa = 2n ** 96n - 1n;

function decimalText([mantissa, scale]: [bigint, number]) {
  const digits = String(mantissa < 0n ? -mantissa : mantissa).padStart(scale + 1, '0');
  const text = scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return mantissa < 0n ? `-${text}` : text;
}

/** With 0.00, whose scale protobuf-net keeps only where it writes zeros. */
export const anyDecimal: Twin = {
  csharp: 'decimal',
  type: 'decimal',
  arbitrary: fc.tuple(integers(-maxMantissa, maxMantissa), fc.nat(28)).map(decimalText),
  examples: {
    zero: '0',
    'zero with a scale': '0.00',
    'trailing zeros': '32.3800',
    negative: '-0.5',
    '2^64': '18446744073709551616',
    smallest: '0.0000000000000000000000000001',
    longest: '-7.9228162514264337593543950335',
    MinValue: `-${maxMantissa}`,
    MaxValue: `${maxMantissa}`,
  },
};
export const decimal = without(anyDecimal, (text) => /^0\.0+$/.test(text as string));

export const dateOnly: Twin = {
  csharp: 'DateOnly',
  type: 'dateonly',
  arbitrary: dateTime.arbitrary.map((date) => (date as Date).toISOString().slice(0, 10)),
  examples: {
    MinValue: '0001-01-01',
    'year 99': '0099-12-31',
    'leap day': '2024-02-29',
    MaxValue: '9999-12-31',
  },
  needsV3: true,
};

export const timeOnly: Twin = {
  csharp: 'TimeOnly',
  type: 'timeonly',
  arbitrary: fc.tuple(fc.nat(86_399), integers(0n, 9_999_999n)).map(([seconds, ticks]) => {
    const fraction = `.${String(ticks).padStart(7, '0')}`.replace(/\.?0*$/, '');
    return new Date(seconds * 1000).toISOString().slice(11, 19) + fraction;
  }),
  examples: {
    midnight: '00:00:00',
    'one tick': '00:00:00.0000001',
    'half a second': '12:30:00.5',
    MaxValue: '23:59:59.9999999',
  },
  needsV3: true,
};
