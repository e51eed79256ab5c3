import assert from 'node:assert/strict';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { TimestampSchema } from '@bufbuild/protobuf/wkt';
import { create, equals, Serializer } from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';
import { Temporal } from 'temporal-polyfill';
import { asText, Booking, instant } from './temporal-types.js';

const instants = Serializer.for(instant);
for (const [text, seconds, nanos] of [
  ['1970-01-01T00:00:00Z', 0n, 0],
  ['1969-12-31T23:59:59.000000001Z', -1n, 1],
  ['2024-02-29T12:00:00.123456789Z', 1_709_208_000n, 123_456_789],
  ['+275760-09-13T00:00:00Z', 8_640_000_000_000n, 0],
] as const) {
  const theirs = fromBinary(TimestampSchema, instants.serialize(Temporal.Instant.from(text)));
  assert.deepEqual([theirs.seconds, theirs.nanos], [seconds, nanos]);
  assert.equal(`${instants.deserialize(toBinary(TimestampSchema, theirs))}`, text);
}

function expectKept(type: { from(text: string): object }, text: string) {
  const serializer = Serializer.for(asText(type));
  assert.equal(`${serializer.deserialize(serializer.serialize(type.from(text)))}`, text);
}

expectKept(Temporal.Instant, '2024-02-29T12:00:00.000000001Z');
expectKept(Temporal.ZonedDateTime, '2024-10-27T02:30:00.000000001+01:00[Europe/Paris]');
expectKept(Temporal.PlainDate, '2024-02-29[u-ca=gregory]');
expectKept(Temporal.PlainTime, '23:59:59.999999999');
expectKept(Temporal.PlainDateTime, '-000001-02-28T00:00:00.000000001');
expectKept(Temporal.PlainYearMonth, '2024-02');
expectKept(Temporal.PlainMonthDay, '02-29');
expectKept(Temporal.Duration, '-P1Y2M3W4DT9007199.254740993S');

const booking = create(Booking, {
  made: Temporal.Instant.from('2024-02-29T12:00:00.000000001Z'),
  day: Temporal.PlainDate.from('2024-03-01'),
  stay: Temporal.Duration.from('P1M'),
});
for (const copy of [
  Serializer.deepClone(booking),
  fromJsonString(Booking, toJsonString(Booking, booking)),
]) {
  assert.equal(
    `${copy.made} ${copy.day} ${copy.stay}`,
    '2024-02-29T12:00:00.000000001Z 2024-03-01 P1M',
  );
  assert.ok(equals(copy, booking));
}
assert.throws(() => Serializer.deserialize(Booking, Uint8Array.of(0x12, 1, 0x78)), {
  code: 'INVALID_VALUE',
});
