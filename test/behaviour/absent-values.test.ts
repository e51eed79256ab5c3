import { mapOf, ProtoContract, ProtoMember, recordOf, SerializeError, setOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, make } from '../support/people';

const EMPTY_GUID = '00000000-0000-0000-0000-000000000000';

describeBackEnds('absent values', (createModel) => {
  /** A contract whose initializer puts `initial` in its one member. */
  function initializedTo(initial, type, options?) {
    class Initialized {
      value = initial;
    }
    const model = createModel();
    model.add(Initialized, false).add(1, 'value', type, options);
    return {
      write: (value) => toHex(model.serialize(make(Initialized, { value }))),
      read: (hex) => model.deserialize(Initialized, fromHex(hex)).value,
    };
  }

  test.each([
    ['int32', 5, 0],
    ['int64', 5n, 0n],
    ['double', 5, 0],
    ['bool', true, false],
    ['guid', '00112233-4455-6677-8899-aabbccddeeff', EMPTY_GUID],
    ['decimal', '5', '0'],
    ['timespan', 5, 0],
    [['int32'], [5], []],
    [setOf('int32'), new Set([5]), new Set()],
    [mapOf('int32', 'int32'), new Map([[5, 5]]), new Map()],
    [recordOf('int32'), { five: 5 }, {}],
    [Int32Array, Int32Array.of(5), new Int32Array()],
  ])('an initializer does not change a zero of %p', (type, initial, zero) => {
    const { write, read } = initializedTo(initial, type);
    expect([zero, null, undefined].map(write)).toEqual(['', '', '']);
    expect(read('')).toEqual(zero);
    expect(read(write(initial))).toEqual(initial);
  });

  test.each([
    ['string', 'left', ''],
    ['bytes', Buffer.of(1), Buffer.of()],
    ['datetime', new Date(5), new Date(0)],
    [Address, make(Address, { line1: 'left' }), new Address()],
  ])('an absent %p is what the constructor left', (type, initial, empty) => {
    const { write, read } = initializedTo(initial, type);
    expect([null, undefined, empty].map(write)).toEqual(['', '', '0a 00']);
    expect(read('')).toBe(initial);
    expect(read('0a 00')).toEqual(empty);
  });

  test.each([
    [{ optional: true }, undefined],
    [{ nullable: true }, null],
  ])('%p writes a zero, and reads nothing as %p', (options, absent) => {
    const { write, read } = initializedTo(5, 'int32', options);
    expect([0, null, undefined].map(write)).toEqual(['08 00', '', '']);
    expect(['08 00', ''].map(read)).toEqual([0, absent]);
    expect(initializedTo('left', 'string', options).read('')).toBe(absent);
    expect(initializedTo([5], ['int32'], options).read('')).toBe(absent);
    expect(initializedTo([5], ['int32'], options).read('08 01')).toEqual([1]);
  });

  test('defaultValue takes the place of zero', () => {
    const { write, read } = initializedTo(1, 'int32', { defaultValue: 5 });
    expect([5, 0, null].map(write)).toEqual(['', '08 00', '']);
    expect(['', '08 00'].map(read)).toEqual([5, 0]);
  });

  test.each([
    ['string', 'a', 'a'],
    ['double', NaN, NaN],
    ['double', -0, -0],
    ['bytes', Buffer.of(1), Uint8Array.of(1)],
    ['datetime', new Date(5), new Date(5)],
  ])('the defaultValue of a %s is compared by value', (type, defaultValue, equal) => {
    const { write, read } = holderOf(createModel(), type, { defaultValue });
    expect(write(equal)).toBe('');
    expect(read('')).toEqual(defaultValue);
  });

  test('objects do not share a default that can be changed', () => {
    const { read } = holderOf(createModel(), 'datetime', { defaultValue: new Date(5) });
    read('').setTime(6);
    expect(read('')).toEqual(new Date(5));
  });

  test('isRequired writes zeros and defaults', () => {
    expect(holderOf(createModel(), 'int32', { isRequired: true }).write(0)).toBe('08 00');
    expect(holderOf(createModel(), 'int32', { isRequired: true, defaultValue: 5 }).write(5)).toBe(
      '08 05',
    );
  });

  describe('oneof', () => {
    @ProtoContract()
    class Choice {
      @ProtoMember(1, 'int32', { oneof: 'kind' }) count?: number = 5;
      @ProtoMember(2, () => Address, { oneof: 'kind' }) address?: Address;
      @ProtoMember(3, 'bool', { oneof: 'other' }) flag?: boolean;
    }
    const model = createModel();

    test('the last member that is read wins', () => {
      expect(model.deserialize(Choice, fromHex('18 00 08 01 12 00'))).toEqual({
        address: {},
        flag: false,
      });
      expect(model.deserialize(Choice, fromHex('12 00 08 00'))).toEqual({ count: 0 });
      expect(model.deserialize(Choice, fromHex('12 02 0a 00 08 00 12 02 12 00'))).toEqual({
        address: { line2: '' },
      });
    });

    test('two members that are set are refused', () => {
      const error = thrownBy(() => model.serialize(make(Choice, { address: new Address() })));
      expect(error).toBeInstanceOf(SerializeError);
      expect(error.path).toBe('Choice.address');
      expect(error.message).toContain('count is set too');
    });
  });
});

describeBackEnds('a class with many lists and a oneof of many members', (createModel) => {
  test('merges and clears beyond the thirtieth as before it', () => {
    class Wide {}
    const model = createModel();
    const meta = model.add(Wide);
    for (let number = 1; number <= 40; number++) {
      meta.add(number, `list${number}`, ['int32']);
      meta.add(40 + number, `case${number}`, 'int32', { oneof: 'choice' });
    }
    const pieces = [1, 40, 1, 40].map((number, index) =>
      model.for(Wide).serialize({ [`list${number}`]: [index], [`case${number}`]: index }),
    );
    for (let round = 0; round < 3; round++) {
      const wide = model.deserialize(Wide, Buffer.concat(pieces));
      expect(wide).toMatchObject({ list1: [0, 2], list40: [1, 3], case1: undefined, case40: 3 });
    }
  });
});
