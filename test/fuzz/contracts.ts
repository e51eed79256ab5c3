// One recursive hierarchy with a member of every shape, and a generator of values for each.
import fc from 'fast-check';
import {
  asNumber,
  asTicks,
  DataFormat,
  enumOf,
  mapOf,
  objectOf,
  recordOf,
  setOf,
  surrogate,
  type MemberOptions,
  type ModelOptions,
} from 'protocontract';
import { createModelIn, MODES, type Mode } from '../support/back-ends';

export class Base {}
export class Middle extends Base {}
class Leaf extends Middle {}
class Grouped extends Base {}

const list = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 4 });
const int32 = fc.integer();
const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const uint64 = fc.bigInt(0n, 2n ** 64n - 1n);
const text = fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 60, size: 'max' }));
const key = fc.oneof(text, fc.constantFrom('__proto__', 'constructor'));
const bytes = fc.uint8Array().map((value) => Buffer.from(value));
const date = fc.date({
  min: new Date('0001-01-01T00:00:00.000Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});
const isoPart = (from: number, to: number) =>
  date.map((value) => value.toISOString().slice(from, to));
const decimal = fc
  .tuple(fc.bigInt(1n, 10n ** 18n), fc.integer({ min: 1, max: 99_999 }), fc.constantFrom('', '-'))
  .map(([whole, fraction, sign]) => `${sign}${whole}.${fraction}`);
const boxed = fc.oneof(
  int32,
  text,
  bytes,
  fc.double(),
  fc.boolean(),
  int64,
  date,
  fc.constant(null),
);
const mapFrom = <K, V>(keys: fc.Arbitrary<K>, values: fc.Arbitrary<V>) =>
  list(fc.tuple(keys, values)).map((entries) => new Map(entries));
const orNull = <T>(item: fc.Arbitrary<T>) => fc.option(item);
const wrapped = surrogate('sint32', {
  toWire: ({ count }: { count: number }) => count,
  fromWire: (count) => ({ count }),
});

const group = { dataFormat: DataFormat.Group };
const fixed = { dataFormat: DataFormat.FixedSize };
const packed = { isPacked: true };

type Member = [type: unknown, values: fc.Arbitrary<unknown>, options?: MemberOptions];

const membersWith = (nested: fc.Arbitrary<object>): Member[] => [
  ['int32', int32],
  ['string', text],
  [() => Base, nested],
  [[() => Base], list(nested)],
  [() => Base, nested, group],
  [[() => Base], list(nested), group],
  [mapOf('string', () => Base), mapFrom(key, nested)],
  [objectOf({ 1: 'sint32', 2: () => Base }), fc.oneof(int32, nested)],
  [['int32'], list(int32), packed],
  [['string'], list(text)],
  ['object', boxed],
  ['double', fc.double()],
  ['float', fc.float()],
  ['uint32', uint32],
  ['sint32', int32, { optional: true }],
  ['fixed32', uint32, { isRequired: true }],
  ['sfixed32', int32, { defaultValue: 5 }],
  ['int64', int64],
  ['uint64', uint64, { nullable: true }],
  ['sint64', int64],
  ['fixed64', uint64],
  ['sfixed64', int64],
  [asNumber('int64'), fc.maxSafeInteger()],
  ['bool', fc.boolean()],
  ['bytes', bytes],
  [enumOf({ None: 0, One: 1 }), int32],
  ['datetime', date],
  ['datetime', date, { compatibilityLevel: 300 }],
  ['datetime', date, fixed],
  ['datetime', date, group],
  ['timespan', int32],
  ['timespan', int32, { compatibilityLevel: 240 }],
  [asTicks('timespan'), int64],
  [asTicks('datetime'), fc.bigInt(0n, 3155378975999999999n), { optional: true }],
  ['guid', fc.uuid()],
  ['guid', fc.uuid(), { compatibilityLevel: 300 }],
  ['guid', fc.uuid(), { compatibilityLevel: 300, ...fixed }],
  ['decimal', decimal],
  ['decimal', decimal, { compatibilityLevel: 300 }],
  ['dateonly', isoPart(0, 10)],
  ['timeonly', isoPart(11, 19)],
  [['double'], list(fc.double()), packed],
  [['bool'], list(fc.boolean()), packed],
  [['sint64'], list(int64)],
  [['datetime'], list(date)],
  [['object'], list(boxed)],
  [['int32'], list(int32), { overwriteList: true }],
  [['int32'], list(orNull(int32)), { nullWrappedValue: true }],
  [[() => Base], list(orNull(nested)), { nullWrappedValue: 'group' }],
  [['string'], list(text), { nullWrappedCollection: true }],
  ['int32', int32, { nullWrappedValue: true, nullable: true }],
  [setOf('uint32'), list(uint32).map((items) => new Set(items))],
  [mapOf('int64', 'bytes'), mapFrom(int64, bytes), group],
  [mapOf('bool', ['int32']), mapFrom(fc.boolean(), list(int32))],
  [recordOf('decimal'), mapFrom(key, decimal).map(Object.fromEntries)],
  [Int16Array, fc.int16Array()],
  [Float64Array, fc.float64Array(), packed],
  [BigInt64Array, fc.bigInt64Array(), packed],
  [wrapped, int32.map((count) => ({ count }))],
  [[wrapped], list(int32.map((count) => ({ count })))],
];

// Each level has the same members, named `m0_1` and so on, so a field that moves stays a known one.
const LEVELS = [Base, Middle, Leaf, Grouped];
const LEVELS_OF = [[0], [0, 1], [0, 1, 2], [0, 3]];
export const FIELD_NUMBERS = [...Array(66).keys(), 100, 101];

function anyInstance(nested: fc.Arbitrary<object>): fc.Arbitrary<object> {
  const members = membersWith(nested);
  const kinds = LEVELS_OF.map((levels, kind) => {
    const entries = levels.flatMap((level) =>
      members.map(([, values], index) => fc.tuple(fc.constant(`m${level}_${index + 1}`), values)),
    );
    return fc
      .array(fc.oneof(...entries), { maxLength: 6 })
      .map((chosen) => Object.assign(new LEVELS[kind](), Object.fromEntries(chosen)));
  });
  return fc.oneof(...kinds);
}

/** An instance of any class of the hierarchy, with a few of its members set, up to four deep. */
export const instances = anyInstance(anyInstance(anyInstance(fc.constant(new Leaf()))));

function createModel(mode: Mode, options: ModelOptions, extensible: boolean) {
  const model = createModelIn(mode, options);
  for (const [level, type] of LEVELS.entries()) {
    const meta = model.add<Record<string, unknown>>(
      type as never,
      false,
      level ? {} : { extensible },
    );
    for (const [index, [member, , memberOptions]] of membersWith(fc.constant({})).entries()) {
      meta.add(index + 1, `m${level}_${index + 1}`, member as never, memberOptions);
    }
    meta
      .add(62, `a${level}`, 'int32', { oneof: 'choice' })
      .add(63, `b${level}`, () => Base, { oneof: 'choice' });
  }
  model.add(Base).addSubType(100, Middle).addSubType(101, Grouped, group);
  model.add(Middle).addSubType(100, Leaf);
  return model;
}

const pairOf = (options: ModelOptions, extensible: boolean) =>
  MODES.map((mode) => createModel(mode, options, extensible));

/** Sets of models that differ only in their mode. The last set has limits that inputs reach. */
export const PAIRS = {
  'protobuf-net': pairOf({}, false),
  standard: pairOf({ dialect: 'standard' }, true),
  limited: pairOf({ maxDepth: 4, maxElements: 8 }, true),
};
