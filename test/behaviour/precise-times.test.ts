import { isDeepStrictEqual } from 'node:util';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { DurationSchema, TimestampSchema } from '@bufbuild/protobuf/wkt';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { holderOf } from '../support/holder';

/** Field 1, with protobuf-es's bytes inside. */
function field(schema, seconds: number, nanos: number) {
  const body = toBinary(schema, create(schema, { seconds: BigInt(seconds), nanos }));
  return toHex(Uint8Array.of(0x0a, body.length, ...body));
}

describeBackEnds('times below the millisecond', (createModel) => {
  const holder = (type, dialect = 'standard') =>
    holderOf(createModel({ dialect, compatibilityLevel: 300 }), type);

  test.each([
    [1_700_000_000, 123_456_000],
    [1_700_000_000, 123_456_789],
    [-1, 1],
    [253_402_300_799, 999_000_000],
    [253_402_300_799, 999_999_999],
  ])('a Timestamp of %i s and %i ns is written as it was read', (seconds, nanos) => {
    const hex = field(TimestampSchema, seconds, nanos);
    const { read, write } = holder('datetime');
    expect(write(read(hex))).toBe(hex);
    const list = holder(['datetime']);
    expect(list.write([read(hex)])).toBe(hex);
  });

  test('the remainder is out of sight, and lasts while the time is unchanged', () => {
    const { read, write } = holder('datetime');
    const date = read(field(TimestampSchema, 1, 2_345_678));
    expect(Reflect.ownKeys(date)).toEqual([]);
    expect(isDeepStrictEqual(date, new Date(1002))).toBe(true);
    date.setTime(5000);
    expect(write(date)).toBe(field(TimestampSchema, 5, 0));
  });

  test.each([
    [0.00015, 0, 150],
    [-0.00015, 0, -150],
    [86_400_000.000001, 86_400, 1],
    [1_000_000_000_000.1, 1_000_000_000, 100_000],
  ])('a Duration of %d ms keeps its nanoseconds', (ms, seconds, nanos) => {
    const { read, write } = holder('timespan');
    expect(write(ms)).toBe(field(DurationSchema, seconds, nanos));
    expect(read(field(DurationSchema, seconds, nanos))).toBe(ms);
  });

  test("the last millisecond is MaxValue in .NET's dialect only", () => {
    const last = new Date('9999-12-31T23:59:59.999Z');
    const withNanos = (nanos) => field(TimestampSchema, 253_402_300_799, nanos);
    expect(holder('datetime').write(last)).toBe(withNanos(999_000_000));
    expect(holder('datetime', 'protobuf-net').write(last)).toBe(withNanos(999_999_900));
  });

  test('a field that comes twice merges, as any message does', () => {
    const twice = '0a 02 08 3c 0a 04 10 c0 84 3d';
    const merged = fromBinary(TimestampSchema, Buffer.from('083c10c0843d', 'hex'));
    const ms = Number(merged.seconds) * 1000 + merged.nanos / 1e6;
    expect(+holder('datetime').read(twice)).toBe(ms);
    expect(holder('timespan').read(twice)).toBe(ms);
    expect(holder(['timespan']).read(twice)).toEqual([60_000, 1]);
  });

  test('the first occurrence does not merge with a default', () => {
    const model = createModel({ dialect: 'standard', compatibilityLevel: 300 });
    expect(holderOf(model, 'timespan', { defaultValue: 5000 }).read('0a 04 10 c0 84 3d')).toBe(1);
  });
});
