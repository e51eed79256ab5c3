import { reactive } from '@vue/reactivity';
import {
  asName,
  create,
  equals,
  mapOf,
  objectOf,
  recordOf,
  setOf,
  tupleOf,
  whichOneof,
  type MemberOptions,
  type TypeExpression,
} from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex } from '../../support/bytes';
import { thrownBy } from '../../support/errors';
import { Dog, Guarded, Home, Money, Payment, Pet, Union } from './contracts';

const GUID = '00112233-4455-6677-8899-aabbccddeeff';
const pet = (name: string) => create(Pet, { name });
const map = (...entries: [unknown, unknown][]) => new Map(entries);

type Row = [type: TypeExpression, a: unknown, b: unknown, options?: MemberOptions];

const SAME: Row[] = [
  ['int32', 0, undefined],
  ['int32', 0, -0, { optional: true }],
  ['int32', null, undefined, { optional: true }],
  ['int32', 5, undefined, { defaultValue: 5 }],
  ['int32', 0, undefined, { isRequired: true }],
  ['double', NaN, NaN],
  ['float', 0.1, Math.fround(0.1)],
  ['guid', GUID, GUID.toUpperCase()],
  ['bytes', Buffer.of(1, 2), Uint8Array.of(1, 2)],
  ['datetime', new Date(5), new Date(5)],
  [asName({ open: 0, paid: 1 }), 'open', undefined],
  [['int32'], [], undefined],
  [['int32'], [1, null], [1, null], { nullWrappedValue: true }],
  [Float64Array, Float64Array.of(NaN, 1), Float64Array.of(NaN, 1)],
  [setOf('int32'), new Set([1, 2]), new Set([2, 1])],
  [setOf(Pet), new Set([pet('a'), pet('b')]), new Set([pet('b'), { name: 'a', legs: 4 }])],
  [recordOf('int32'), { a: 1, b: 2 }, { b: 2, a: 1 }],
  [mapOf('guid', Pet), map([GUID, pet('a')]), map([GUID.toUpperCase(), pet('a')])],
  [mapOf(['int32'], 'bool'), map([[1], true], [[2], false]), map([[2], false], [[1], true])],
  [tupleOf(['string', Pet]), ['a', pet('a')], ['a', pet('a')]],
  [Money, new Money(1), new Money(1)],
  ['object', new Date(1), new Date(1)],
  [objectOf({ 1: Pet }), pet('a'), pet('a')],
];

const DIFFERENT: Row[] = [
  ['int32', 1, 2],
  ['int32', 0, undefined, { optional: true }],
  ['int32', 1.5, 2.5],
  ['double', 0, -0],
  ['string', '', undefined],
  ['string', 'a', 'A'],
  ['decimal', '1.0', '1.00'],
  ['bytes', Buffer.of(1, 2), Buffer.of(1, 3)],
  ['bytes', Buffer.of(1), Buffer.of(1, 0)],
  ['datetime', new Date(5), new Date(6)],
  [Pet, new Pet(), new Dog()],
  [Pet, new Pet(), undefined],
  [['int32'], [1, 2], [2, 1]],
  [['int32'], [1], [1, 1]],
  [['int32'], [0], [null], { nullWrappedValue: true }],
  [['int32'], [], null, { nullWrappedCollection: true }],
  [setOf(Pet), new Set([pet('a'), pet('a')]), new Set([pet('a'), pet('b')])],
  [recordOf('int32'), { a: 0 }, { b: 0 }],
  [mapOf('int32', 'int32'), map([1, 1], [2, 2]), map([1, 2], [2, 1])],
  [mapOf('int32', 'int32'), map([1, 1]), map([1, 1], [2, 2])],
  [Money, new Money(1), new Money(2)],
  ['object', 1, 1n],
  ['object', null, undefined],
  [objectOf({ 1: Pet }), new Pet(), new Dog()],
];

describeBackEnds('equals', (createModel) => {
  const model = createModel();
  const options = { model };
  const read = (hex: string) => model.deserialize(Pet, fromHex(hex));

  test('half a surrogate pair equals the U+FFFD that it is written as', () => {
    const pet = create(Pet, { name: 'a\ud800' });
    expect(equals(pet, read('0a 04 61 ef bf bd 10 04'), options)).toBe(true);
    expect(equals(pet, create(Pet, { name: 'b\ud800' }), options)).toBe(false);
  });

  describe.each([
    [true, SAME],
    [false, DIFFERENT],
  ])('is %s', (expected, rows) => {
    test.each(rows.map((row) => [row]))('for %p', ([type, a, b, memberOptions]) => {
      class Holder {
        constructor(readonly value: unknown) {}
      }
      const own = { model: createModel() };
      own.model.add(Holder).add(1, 'value', type, memberOptions);
      expect(equals(new Holder(a), new Holder(b), own)).toBe(expected);
      expect(equals(new Holder(b), new Holder(a), own)).toBe(expected);
    });
  });

  test('the class counts, and other properties do not', () => {
    expect(equals(new Pet(), new Dog(), options)).toBe(false);
    expect(equals(new Pet(), { ...new Pet() }, options)).toBe(false);
    expect(equals(create(Home, { isOpen: true }), reactive(create(Home)), options)).toBe(true);
    expect(equals(new Money(1), new Money(1), options)).toBe(true);
    expect([equals(new Pet(), null), equals(undefined, null)]).toEqual([false, true]);
    expect(() => equals({}, {}, options)).toThrow('Make instances with create()');
  });

  test('unknown fields count at each level, in any order of their numbers', () => {
    expect(equals(read('28 01 30 02'), read('30 02 28 01'), options)).toBe(true);
    expect(equals(read('28 01 28 02'), read('28 02 28 01'), options)).toBe(false);
    expect(equals(read('28 01'), read(''), options)).toBe(false);
    expect(equals(read('52 02 28 01'), read('52 00 28 01'), options)).toBe(false);
  });

  test('a guard decides whether its member counts', () => {
    const guarded = (age: number, ageSpecified: boolean) => create(Guarded, { age, ageSpecified });
    expect(equals(guarded(1, false), guarded(2, false), options)).toBe(true);
    expect(equals(guarded(0, true), guarded(0, false), options)).toBe(false);
  });

  test("a Date's remainder counts", () => {
    // 1 tick after 1970, as a bcl.DateTime.
    const home = model.deserialize(Home, fromHex('62 04 08 02 10 05'));
    const cut = create(Home, { floor: null as never, built: new Date(home.built!) });
    expect(equals(home, model.deepClone(home), options)).toBe(true);
    expect(equals(home, cut, options)).toBe(false);
  });

  test('a cycle is an error, as in serialize', () => {
    const [a, b] = [create(Home), create(Home)];
    [a.next, b.next] = [a, b];
    expect(thrownBy(() => equals(a, b, options))).toMatchObject({
      code: 'CYCLE',
      message: expect.stringContaining('Cannot compare Home.next'),
    });
  });
});

describe('whichOneof', () => {
  test('names the property that is set, even to a zero', () => {
    expect(whichOneof(new Payment(), 'method')).toBe('card');
    expect(whichOneof(create(Payment, { cash: 0 }), 'method')).toBe('cash');
    expect(whichOneof(create(Payment, { paid: false }), 'state')).toBe('paid');
    expect(whichOneof(create(Union, { text: '' }), 'value')).toBe('text');
    expect(whichOneof(new Payment(), 'state')).toBeUndefined();
  });

  test("finds a base's oneof, and asks guards", () => {
    class Refund extends Payment {
      cardSpecified = false;
    }
    expect(whichOneof(new Refund(), 'method')).toBeUndefined();
  });

  test('refuses an unknown name, and two members that are set', () => {
    expect(() => whichOneof(new Payment(), 'kind')).toThrow('It has "method", "state"');
    const both = Object.assign(new Payment(), { cash: 1 });
    expect(() => whichOneof(both, 'method')).toThrow('card is set too');
  });
});
