import {
  asName,
  asNumber,
  asString,
  asTicks,
  DataFormat,
  defineContract,
  enumOf,
  mapOf,
  objectOf,
  ProtoError,
  recordOf,
  RuntimeTypeModel,
  Serializer,
  setOf,
  surrogate,
  tupleOf,
} from 'protocontract';
import { defineJsonNames, toJson } from '../../src/json';
import { contractOf } from '../../src/schema';
import { toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';

function memberOf(type, options = {}) {
  class Holder {}
  defineContract(Holder).add(1, 'value' as never, type, options);
  return contractOf(Holder).members[0];
}

const scalar = (name, protoType, valueType) => ({ kind: 'scalar', name, protoType, valueType });
const [INT, TEXT] = [scalar('int32', 'int32', 'number'), scalar('string', 'string', 'string')];

describe('a contract', () => {
  class Payment {
    total_cents = 0;
    note?: string;
  }
  class Card extends Payment {
    pan = '';
  }
  class Cash extends Payment {}
  const meta = { table: 'payments' };
  defineContract(Payment, { package: 'shop.v1', isAbstract: true, meta })
    .add(7, 'note', 'string', { name: 'remark', jsonName: 'why', meta: { personal: true } })
    .add(2, 'total_cents', 'int32')
    .addSubType(20, Cash)
    .addSubType(10, Card);
  defineContract(Card, { name: 'Payment.Card' }).add(1, 'pan', 'string');

  test('has its names, its meta, and its subtypes by number', () => {
    const info = contractOf(Payment);
    expect(info).toMatchObject({ name: 'Payment', fullName: 'shop.v1.Payment', isAbstract: true });
    expect([info.type, info.base]).toEqual([Payment, undefined]);
    expect(info.meta).toBe(meta);
    expect(info.subTypes).toEqual([
      { number: 10, type: Card },
      { number: 20, type: Cash },
    ]);
  });

  test('has its members by number, with the names that JSON uses', () => {
    const { members } = contractOf(Payment);
    expect(members).toMatchObject([
      { number: 2, key: 'total_cents', name: 'total_cents', jsonName: 'totalCents' },
      { number: 7, key: 'note', name: 'remark', jsonName: 'why', meta: { personal: true } },
    ]);
    const json = toJson(Payment, Object.assign(new Cash(), { total_cents: 1, note: 'a' }));
    expect(Object.keys(json)).toEqual(['$type', ...members.map(({ jsonName }) => jsonName)]);
  });

  test("keeps its base's members and meta apart from its own", () => {
    const info = contractOf(Card);
    expect([info.base, info.name, info.meta]).toEqual([Payment, 'Payment.Card', undefined]);
    expect(info.members.map(({ key }) => key)).toEqual(['pan']);
    expect(info.allMembers.map(({ declaringType, key }) => [declaringType, key])).toEqual([
      [Payment, 'total_cents'],
      [Payment, 'note'],
      [Card, 'pan'],
    ]);
  });

  test("is described once, and nothing but the user's own values can be changed", () => {
    const info = contractOf(Payment);
    expect(contractOf(Payment)).toBe(info);
    const { members, allMembers, subTypes } = info;
    const parts = [info, members, allMembers, subTypes, subTypes[0], members[0], members[0].type];
    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
    expect(Object.isFrozen(meta)).toBe(false);
  });

  test('is that of the given model, as it is now', () => {
    class Point {
      x = 0;
      y = 0;
    }
    const model = RuntimeTypeModel.create();
    const point = model.add(Point).add(1, 'x', 'int32');
    expect(contractOf(Point, { model }).members).toHaveLength(1);
    point.add(2, 'y', 'int32');
    expect(contractOf(Point, { model }).members).toHaveLength(2);
    expect(() => contractOf(Point)).toThrow('Point is not a contract');
  });

  test('is not what has no members', () => {
    class Link {}
    const conversion = { toWire: String, fromWire: () => new Link() };
    defineContract(Link, { surrogate: surrogate('string', conversion) });
    expect(() => contractOf(Link)).toThrow('Link is carried by a surrogate');
    expect(() => contractOf('int32' as never)).toThrow('expected the class of a contract');
    expect(() => contractOf(new Card() as never)).toThrow(ProtoError);
  });

  test('has the same bytes with any meta', () => {
    const cyclic = { self: {} };
    cyclic.self = cyclic;
    for (const meta of [cyclic, () => 1, 1n, null, 0]) {
      const member = memberOf('int32', { meta });
      expect(member.meta).toBe(meta);
      expect(toHex(Serializer.for(member.declaringType).serialize({ value: 1 }))).toBe('08 01');
    }
  });
});

describe("a member's type", () => {
  test.each([
    ['int32', { dataFormat: DataFormat.ZigZag }, scalar('int32', 'sint32', 'number')],
    ['uint64', {}, scalar('uint64', 'uint64', 'bigint')],
    [asNumber('int64'), {}, scalar('int64', 'int64', 'number')],
    [asString('int64'), {}, scalar('int64', 'int64', 'string')],
    ['bool', { nullWrappedValue: true }, scalar('bool', 'bool', 'boolean')],
    ['bytes', {}, scalar('bytes', 'bytes', 'Uint8Array')],
    ['datetime', {}, scalar('datetime', 'bcl.DateTime', 'Date')],
    [asTicks('datetime'), {}, scalar('datetime', 'bcl.DateTime', 'bigint')],
    [
      'timespan',
      { compatibilityLevel: 300 },
      scalar('timespan', 'google.protobuf.Duration', 'number'),
    ],
    ['dateonly', {}, scalar('dateonly', 'int32', 'string')],
    [['int32'], {}, { kind: 'list', container: 'array', item: INT, holdsNull: false }],
    [
      setOf('string'),
      { nullWrappedValue: true, nullWrappedCollection: true },
      { kind: 'list', container: 'set', item: TEXT, holdsNull: true },
    ],
    [Int32Array, {}, { kind: 'list', container: 'typedArray', item: INT, holdsNull: false }],
    [
      mapOf('int32', 'string'),
      { nullWrappedValue: true },
      { kind: 'map', container: 'map', key: INT, value: TEXT, holdsNull: true },
    ],
    [
      recordOf('int32'),
      {},
      { kind: 'map', container: 'record', key: TEXT, value: INT, holdsNull: false },
    ],
    [objectOf({ 3: 'string' }), {}, { kind: 'boxed', cases: [{ number: 3, type: TEXT }] }],
    [
      tupleOf([...Array(8).fill('int32'), 'string']),
      {},
      { kind: 'tuple', items: [...Array(8).fill(INT), TEXT] },
    ],
  ])('is described: %#', (type, options, expected) => {
    expect(memberOf(type, options).type).toEqual(expected);
  });

  test('may be its own class, or a tuple that holds itself', () => {
    class Tree {}
    defineContract(Tree).add(1, 'parent' as never, (() => Tree) as never);
    expect(contractOf(Tree).members[0].type).toEqual({ kind: 'message', type: Tree });
    const chain = tupleOf(['int32', () => chain]);
    expect(memberOf(chain).type.items[1].items[0]).toEqual(INT);
  });

  test('has the values of an enum', () => {
    enum Size {
      Small = 1,
      Large = 2,
    }
    defineJsonNames(Size, { Large: 'xl' });
    expect(memberOf(enumOf(Size, 'Size')).type).toEqual({
      kind: 'enum',
      name: 'Size',
      enum: Size,
      values: [
        { enum: Size, name: 'Small', jsonName: 'Small', number: 1, value: 1 },
        { enum: Size, name: 'Large', jsonName: 'xl', number: 2, value: 2 },
      ],
    });
    expect(memberOf(asName({ 'to-do': 0 })).type.values).toMatchObject([
      { name: 'to-do', number: 0, value: 'to-do' },
    ]);
  });

  test("has a surrogate's conversions", () => {
    const conversion = { toWire: (url: URL) => url.href, fromWire: (href) => new URL(href) };
    const { type } = memberOf(surrogate('string', conversion));
    expect(type).toMatchObject({ kind: 'surrogate', wire: TEXT });
    expect(type.toWire(type.fromWire('a:b'))).toBe('a:b');
  });
});

test.each([
  ['int32', {}, 'implicit'],
  ['int32', { defaultValue: 3 }, 'implicit'],
  [['int32'], {}, 'implicit'],
  ['string', {}, 'explicit'],
  ['int32', { optional: true }, 'explicit'],
  ['int32', { nullable: true }, 'explicit'],
  ['int32', { oneof: 'kind' }, 'explicit'],
  [['int32'], { nullWrappedCollection: true }, 'explicit'],
  ['int32', { isRequired: true }, 'required'],
])('the presence of %j with %j is %s', (type, options, presence) => {
  const { defaultValue, oneof } = options;
  expect(memberOf(type, options)).toMatchObject({ presence, defaultValue, oneof });
});

describe('get and set', () => {
  class Choice {
    count?: number;
    label: string | null = null;
  }
  defineContract(Choice)
    .add(1, 'count', 'int32', { oneof: 'kind' })
    .add(2, 'label', 'string', { oneof: 'kind', nullable: true });
  const [count, label] = contractOf(Choice).members;

  test('keep a oneof to one member', () => {
    const choice = new Choice();
    label.set(choice, 'a');
    count.set(choice, undefined);
    expect(label.get(choice)).toBe('a');
    count.set(choice, 0);
    expect({ ...choice }).toEqual({ count: 0, label: null });
  });

  test('reach no prototype', () => {
    class Odd {}
    defineContract(Odd).add(1, '__proto__' as never, recordOf('int32') as never);
    const [member] = contractOf(Odd).members;
    const odd = new Odd();
    expect(member.get(odd)).toBeUndefined();
    member.set(odd, { a: 1 });
    expect([odd instanceof Odd, member.get(odd)]).toEqual([true, { a: 1 }]);
  });

  test('refuse what is no object', () => {
    expect(thrownBy(() => count.get(undefined)).message).toBe(
      'Cannot call get: expected an instance of Choice, got undefined',
    );
  });
});
