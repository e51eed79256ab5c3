import {
  create,
  defineContract,
  DeserializeError,
  mapOf,
  objectOf,
  pick,
  PrefixStyle,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoOneof,
  streamItems,
  surrogate,
  validate,
} from 'protocontract';
import * as v from 'valibot';
import { z } from 'zod';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';

const issuesOf = (action) => {
  const error = thrownBy(action) as DeserializeError;
  expect(error).toBeInstanceOf(DeserializeError);
  expect(error.code).toBe('BROKEN_RULE');
  return error.issues.map(({ path, message }) => `${path}: ${message}`);
};

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

describeBackEnds('a mandatory member', (createModel) => {
  @ProtoContract()
  class Bill {
    @ProtoMember(1, 'int32', { mandatory: true }) total = 5;
    @ProtoMember(2, 'string', { mandatory: true }) currency!: string;
  }
  @ProtoContract()
  class Visit {
    @ProtoMember(1, Bill) bill?: Bill;
  }
  const model = createModel();

  test('is written when it is zero', () => {
    const bill = create(Bill, { total: 0, currency: '' });
    expect(toHex(model.serialize(bill))).toBe('08 00 12 00');
    expect(model.deepClone(bill)).toEqual(bill);
  });

  test.each([{ total: undefined }, { total: null }, { totalSpecified: false }])(
    'cannot be written with %j',
    (changes) => {
      const bill = Object.assign(create(Bill, { currency: 'EUR' }), changes);
      const error = thrownBy(() => model.serialize(bill));
      expect([error.name, error.code, error.path]).toEqual([
        'SerializeError',
        'BROKEN_RULE',
        'Bill.total',
      ]);
      expect(validate(bill, { model }).map(({ path }) => path)).toEqual(['total']);
    },
  );

  test('cannot be left out of the bytes, whatever its initializer', () => {
    expect(thrownBy(() => model.deserialize(Bill, fromHex('12 00'))).path).toBe('Bill.total');
    expect(issuesOf(() => model.deserialize(Visit, fromHex('0a 00')))).toEqual([
      'bill.total: it is mandatory, but absent',
      'bill.currency: it is mandatory, but absent',
    ]);
    expect(model.deserialize(Visit, fromHex('')).bill).toBeUndefined();
  });

  test('may come in a later piece of its message', () => {
    const { bill } = model.deserialize(Visit, fromHex('0a 02 08 01 0a 02 12 00'));
    expect(bill).toEqual({ total: 1, currency: '' });
  });

  test('counts in a pick only if it is picked', () => {
    expect(model.deserialize(pick(Bill, { total: true }), fromHex('08 00')).total).toBe(0);
    const Currency = pick(Bill, { currency: true });
    expect(issuesOf(() => model.deserialize(Currency, fromHex('08 00')))).toHaveLength(1);
  });

  test('gives no more issues than memory can hold', () => {
    const bytes = fromHex('0a 00 '.repeat(20_000).trim());
    expect(issuesOf(() => model.deserialize([Bill], bytes))).toHaveLength(10_000);
  });

  test.each([
    [['int32'], {}, 'cannot be mandatory'],
    ['int32', { optional: true }, 'contradicts optional'],
    ['int32', { defaultValue: 1 }, 'contradicts defaultValue'],
  ])('cannot be %j with %j', (type, options, reason) => {
    class Wrong {}
    defineContract(Wrong).add(1, 'a', type, { mandatory: true, ...options });
    expect(modelErrorOf(() => model.prepare(Wrong))).toContain(reason);
  });
});

const SCHEMAS = {
  zod: {
    price: z.object({ cents: z.number().min(1, 'too low') }).transform(() => 'unused'),
    range: z.any().refine(({ from, to }) => from <= to, { message: 'reversed', path: ['to'] }),
    list: z.object({ tags: z.array(z.string().min(1, 'empty')) }),
    slow: z.any().refine(async () => true),
  },
  valibot: {
    price: v.object({ cents: v.pipe(v.number(), v.minValue(1, 'too low')) }),
    range: v.pipe(
      v.object({ from: v.number(), to: v.number() }),
      v.forward(
        v.check(({ from, to }) => from <= to, 'reversed'),
        ['to'],
      ),
    ),
    list: v.object({ tags: v.array(v.pipe(v.string(), v.minLength(1, 'empty'))) }),
    slow: v.customAsync(async () => Promise.reject(new Error('unheard'))),
  },
};

describe.each(Object.entries(SCHEMAS))('with %s', (_, schemas) => {
  @ProtoContract({ validate: schemas.price })
  @ProtoInclude(9, () => Offer)
  class Price {
    @ProtoMember(1, 'int32') cents = 0;
  }
  @ProtoContract({ validate: schemas.range })
  class Offer extends Price {
    @ProtoMember(1, 'int32') from = 0;
    @ProtoMember(2, 'int32') to = 0;
  }
  const carried = surrogate(Price, {
    toWire: (cents: number) => create(Price, { cents }),
    fromWire: ({ cents }) => cents,
  });
  @ProtoContract({ validate: schemas.list })
  class Menu {
    @ProtoMember(1, [Price]) prices: Price[] = [];
    @ProtoMember(2, mapOf('string', Price)) byName = new Map();
    @ProtoMember(3, ['string']) tags: string[] = [];
    @ProtoMember(4, () => Menu) next?: Menu;
    @ProtoMember(5, objectOf({ 1: Price })) boxed?: unknown;
    @ProtoMember(6, carried) tip?: number;
    @ProtoOneof({ fixed: [7, Price] }) fee?: { case: 'fixed'; value: Price };
  }

  describeBackEnds('a validate schema', (createModel) => {
    const model = createModel();

    test('judges every class at any depth, in reading as in validate()', () => {
      const menu = create(Menu, {
        prices: [{ cents: 1 }, { cents: 0 }, create(Offer, { from: 2, to: 1 })],
        byName: new Map([['tea', {}]]),
        next: { tags: ['a', ''], boxed: new Price(), tip: 0, fee: { case: 'fixed', value: {} } },
      });
      const expected = [
        'prices[1].cents: too low',
        'prices[2].cents: too low',
        'prices[2].to: reversed',
        'byName["tea"].cents: too low',
        'next.boxed.cents: too low',
        'next.tip.cents: too low',
        'next.fee.value.cents: too low',
        'next.tags[1]: empty',
      ];
      const bytes = model.serialize(menu);
      expect(issuesOf(() => model.deserialize(Menu, bytes))).toEqual(expected);
      expect(thrownBy(() => model.deserialize(Menu, bytes)).message).toBe(
        'Cannot deserialize Menu.prices[1].cents at offset 0: too low (and 7 more)',
      );
      const issues = validate(menu, { model });
      expect(issues.map(({ path, message }) => `${path}: ${message}`)).toEqual(expected);
    });

    test('leaves a valid value as it was read', () => {
      const menu = create(Menu, { prices: [{ cents: 1 }] });
      expect(model.deepClone(menu)).toStrictEqual(menu);
      expect(validate(menu, { model })).toEqual([]);
    });

    test('waits for the last piece of a message', () => {
      const { fee } = model.deserialize(Menu, fromHex('3a 00 3a 02 08 01'));
      expect(fee.value.cents).toBe(1);
    });

    test('runs in every kind of read', async () => {
      const low = new Price();
      const frame = model.serializeWithLengthPrefix(low, PrefixStyle.Base128);
      for (const read of [
        () => model.deserialize([Price], fromHex('0a 00')),
        () => model.merge(low, fromHex('')),
        () => model.deepClone(low),
        () => model.deserializeWithLengthPrefix(Price, frame, PrefixStyle.Base128),
        () => [...model.deserializeItems(Price, frame, PrefixStyle.Base128)],
        () => model.deserialize(pick(Menu, { prices: true }), fromHex('0a 00')),
      ]) {
        expect(issuesOf(read)).toHaveLength(1);
      }
      for (const items of [
        model.deserializeStream(Price, [frame], PrefixStyle.Base128),
        model.deserializeRecords(Price, [model.serializeRecord(low)]),
        streamItems(Menu, 'prices', [fromHex('0a 00')], { model }),
        streamItems(Menu, 'byName', [fromHex('12 00')], { model }),
      ]) {
        await expect(collect(items)).rejects.toMatchObject({ code: 'BROKEN_RULE' });
      }
    });

    test('does not judge a part of its class', () => {
      const Cents = pick(Menu, { prices: { cents: true } });
      expect(model.deserialize(Cents, fromHex('0a 00 1a 00')).prices).toHaveLength(1);
    });

    test('judges a class that a surrogate carries', () => {
      class Cents {
        constructor(readonly cents: number) {}
      }
      defineContract(Cents, {
        validate: schemas.price,
        surrogate: surrogate('int32', {
          toWire: ({ cents }: Cents) => cents,
          fromWire: (cents) => new Cents(cents),
        }),
      });
      expect(issuesOf(() => model.deserialize(Cents, fromHex('08 00')))).toEqual([
        'cents: too low',
      ]);
    });

    test('cannot be async', () => {
      class Slow {}
      defineContract(Slow, { validate: schemas.slow });
      expect(modelErrorOf(() => model.deserialize(Slow, fromHex('')))).toContain('async');
    });

    test('makes an issue, and no error, of a value that does not fit its type', () => {
      const menu = Object.assign(new Menu(), { prices: 5 });
      expect(validate(menu, { model })).toEqual([
        { path: 'prices', message: 'expected an Array, got 5' },
      ]);
    });
  });
});
