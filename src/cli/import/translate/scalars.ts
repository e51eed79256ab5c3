import { plainCodec } from '../../../schema/scalars.js';
import {
  dateValue,
  durationValue,
  fromTicks,
  NANOS_PER_TICK,
  toTicks,
} from '../../../types/time-values.js';
import type { Constant, TypeDescription } from '../../print/index.js';
import type { Format, Scalar } from '../description.js';

type Name = (TypeDescription & { kind: 'named' })['name'];

/** The type of each, and the value of its `default` in C#, as the description would spell it. */
const SCALARS: Readonly<Record<Scalar, readonly [Name, zero: string]>> = {
  Boolean: ['bool', 'false'],
  Char: ['uint32', '0'],
  SByte: ['int32', '0'],
  Byte: ['uint32', '0'],
  Int16: ['int32', '0'],
  UInt16: ['uint32', '0'],
  Int32: ['int32', '0'],
  UInt32: ['uint32', '0'],
  Int64: ['int64', '0'],
  UInt64: ['uint64', '0'],
  IntPtr: ['int64', '0'],
  UIntPtr: ['uint64', '0'],
  Single: ['float', '0'],
  Double: ['double', '0'],
  Decimal: ['decimal', '0'],
  String: ['string', ''],
  Bytes: ['bytes', ''],
  Guid: ['guid', '00000000-0000-0000-0000-000000000000'],
  DateTime: ['datetime', '0'],
  TimeSpan: ['timespan', '0'],
  DateOnly: ['dateonly', '0001-01-01'],
  TimeOnly: ['timeonly', '00:00:00.0000000'],
};

const TICKS_AT_1970 = 621_355_968_000_000_000n;
const dates = dateValue(NANOS_PER_TICK);
const durations = durationValue(NANOS_PER_TICK);

export const zeroOf = (scalar: Scalar): string => SCALARS[scalar][1];

/** Whether protobuf-net leaves the zero of a member off the wire. */
export const isZeroSkipped = (scalar: Scalar): boolean =>
  ['member', 'everywhere'].includes(plainCodec(nameOf(scalar)).skipsZero);

/** An integer's format goes into its name, where it holds in every kind of collection. */
export function nameOf(scalar: Scalar, format: Format = 'Default'): Name {
  const [name] = SCALARS[scalar];
  if (scalar === 'Char' || !name.includes('int')) return name;
  if (format === 'ZigZag') return name.replace(/^int/, 'sint') as Name;
  if (format !== 'FixedSize') return name;
  return name.replace(/^int/, 'sfixed').replace(/^uint/, 'fixed') as Name;
}

/** The JavaScript value of what C# has spelled. */
export function valueOf(scalar: Scalar, text: string): Constant {
  const name = nameOf(scalar);
  if (name.endsWith('64')) return BigInt(text);
  if (/32$|^float$|^double$/.test(name)) return Number(text);
  if (name === 'bool') return text === 'true';
  if (name === 'bytes') return Uint8Array.from(Buffer.from(text, 'hex'));
  if (name === 'datetime') return dates.fromTime(fromTicks(BigInt(text) - TICKS_AT_1970));
  if (name === 'timespan') return durations.fromTime(fromTicks(BigInt(text)));
  return name === 'timeonly' ? text.replace(/\.?0*$/, '') : text;
}

/** A JavaScript value as C# would spell it. A float stays a number, since each has its own digits. */
export function spell(scalar: Scalar, value: unknown): string | number {
  const name = nameOf(scalar);
  if (name === 'double') return value as number;
  if (name === 'float') return Math.fround(value as number);
  if (name === 'bytes')
    return Buffer.from(value as Uint8Array)
      .toString('hex')
      .toUpperCase();
  if (name === 'datetime') return `${toTicks(dates.toTime(value)!) + TICKS_AT_1970}`;
  if (name === 'timespan') return `${toTicks(durations.toTime(value)!)}`;
  return name === 'timeonly' ? `${value}${zeroOf(scalar).slice(`${value}`.length)}` : `${value}`;
}
