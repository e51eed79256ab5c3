import {
  copyWith,
  create,
  defineContract,
  getExtension,
  mapOf,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  ProtoOneof,
  setExtension,
} from 'protocontract';
import { fromJson, fromJsonString, jsonValue, toJson, toJsonString } from 'protocontract/json';
import { z } from 'zod';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';

describeBackEnds('a union in JSON', (createModel) => {
  const options = { model: createModel() };
  @ProtoContract()
  class Voucher {
    @ProtoMember(1, 'string') code = '';
  }
  @ProtoContract()
  class Payment {
    @ProtoMember(2, 'int32') id = 0;
    @ProtoOneof({
      card: [1, 'string'],
      points: [3, 'int64', { name: 'loyalty_points' }],
      voucher: [4, Voucher],
      free: [5, jsonValue],
    })
    method?: { case: string; value: unknown };
  }

  test.each([
    [undefined, '{"id":7}'],
    [{ case: 'card', value: '' }, '{"card":"","id":7}'],
    [{ case: 'points', value: 0n }, '{"id":7,"loyaltyPoints":"0"}'],
    [{ case: 'voucher', value: create(Voucher, { code: 'a' }) }, '{"id":7,"voucher":{"code":"a"}}'],
    [{ case: 'free', value: null }, '{"id":7,"free":null}'],
  ])('is a plain oneof (%#)', (method, text) => {
    const payment = Object.assign(new Payment(), { id: 7, method });
    expect(toJsonString(Payment, payment, options)).toBe(text);
    expect(toJsonString(Payment, payment, { ...options, writeDefaults: true })).toBe(text);
    expect(fromJsonString(Payment, text, options)).toEqual(payment);
  });

  test('takes null for a case that is not set, and refuses two that are', () => {
    const json = { card: 'a', voucher: null };
    expect(fromJson(Payment, json, options).method).toEqual({ case: 'card', value: 'a' });
    const both = { card: 'a', loyalty_points: 1 };
    expect(thrownBy(() => fromJson(Payment, both, options)).message).toContain('card is set too');
    expect(() => fromJson(Payment, { method: { case: 'card' } }, options)).toThrow(
      'the union method is one of the keys "card"',
    );
  });

  test.each([
    [{ case: 'cash', value: 1 }, 'Payment.method'],
    [{ case: 'card' }, 'Payment.method'],
    [{ case: 'card', value: 1 }, 'Payment.method.value'],
  ])('cannot be written as %j', (method, path) => {
    const payment = Object.assign(new Payment(), { method });
    expect(thrownBy(() => toJson(Payment, payment, options))).toMatchObject({
      code: 'INVALID_VALUE',
      path,
    });
  });
});

describeBackEnds('rules in JSON', (createModel) => {
  const model = createModel();
  @ProtoContract({ validate: z.object({ cents: z.number().min(0, 'negative').optional() }) })
  class Price {
    @ProtoMember(1, 'int32', { mandatory: true }) cents = 5;
  }
  class Any {}
  defineContract(Any, { package: 'google.protobuf', name: 'Any', dialect: 'standard' })
    .add(1, 'typeUrl', 'string', { name: 'type_url' })
    .add(2, 'value', 'bytes');
  @ProtoContract({ extensible: true })
  class Bill {
    @ProtoMember(1, [Price]) prices: Price[] = [];
    @ProtoMember(2, mapOf('string', Price)) byName = new Map<string, Price>();
    @ProtoMember(3, Any) any?: Any;
  }
  const tips = { name: 'tips', number: 9, declaration: () => ({ type: [Price], extendee: Bill }) };
  const options = { model, types: [Price], extensions: [tips] };

  test('a mandatory zero is written', () => {
    expect(toJson(Price, create(Price, { cents: 0 }), options)).toEqual({ cents: 0 });
    expect(fromJson(Price, { cents: 0 }, options).cents).toBe(0);
  });

  test.each([{ cents: undefined }, { cents: null }, { centsSpecified: false }])(
    'a mandatory member cannot be written with %j',
    (changes) => {
      const prices = [Object.assign(new Price(), changes)];
      for (const writeDefaults of [false, true]) {
        expect(thrownBy(() => toJson(Bill, { prices }, { model, writeDefaults }))).toMatchObject({
          name: 'SerializeError',
          code: 'BROKEN_RULE',
          path: 'Bill.prices[0].cents',
        });
      }
    },
  );

  const absent = 'it is mandatory, but absent';
  test.each([
    [
      { prices: [{ cents: 1 }, { cents: -1 }, { cents: null }], byName: { a: {} } },
      { 'prices[1].cents': 'negative', 'prices[2].cents': absent, 'byName["a"].cents': absent },
    ],
    [{ any: { '@type': 'x/Price', cents: -1 } }, { 'any.cents': 'negative' }],
    [
      { '[tips]': [{}, { cents: -1 }] },
      { '[tips][0].cents': absent, '[tips][1].cents': 'negative' },
    ],
  ])('every read of %j gives the issues', (json, expected) => {
    const issues = Object.entries(expected).map(([path, message]) => ({ path, message }));
    for (const read of [
      () => fromJson(Bill, json, options),
      () => fromJsonString(Bill, JSON.stringify(json), options),
    ]) {
      expect(thrownBy(read)).toMatchObject({
        name: 'DeserializeError',
        code: 'BROKEN_RULE',
        offset: -1,
        issues,
      });
    }
  });

  test('getExtension judges what it reads, also deep in a class that is new to the model', () => {
    @ProtoContract({ extensible: true })
    class Open {}
    const fresh = { model: createModel() };
    const open = new Open();
    setExtension(open, 5, 'bytes', fromHex('0a 00'), fresh);
    expect(thrownBy(() => getExtension(open, 5, Bill, fresh))).toMatchObject({
      code: 'BROKEN_RULE',
      issues: [{ path: 'prices[0].cents', message: absent }],
    });
  });
});

describeBackEnds('an unknown subtype in JSON', (createModel) => {
  @ProtoContract({ isAbstract: true, unknownSubType: () => Other })
  @ProtoInclude(10, () => Paid)
  abstract class Event {
    @ProtoMember(1, 'int32') seq = 0;
  }
  @ProtoContract()
  class Paid extends Event {}
  class Other extends Event {}
  const model = createModel();
  const options = { model };

  test.each(['protobuf-net', 'standard'] as const)(
    'keeps its bytes, in the dialect %s',
    (dialect) => {
      const model = createModel({ dialect });
      const json = toJson(Event, model.deserialize(Event, fromHex('5a 02 08 07 08 02')), { model });
      expect(json).toEqual({ $type: 'Other', seq: 2, $unknown: { Other: 'WgIIBw==' } });
      expect(toHex(model.serialize(fromJson(Event, json, { model })))).toBe('5a 02 08 07 08 02');
    },
  );

  test('keeps its keys and their digits, also in a copy', () => {
    const text = '{"$type":"Refunded","seq":2,"id":9007199254740993,"lines":[{"__proto__":1.50}]}';
    const event = fromJsonString(Event, text, options);
    expect(event).toStrictEqual(Object.assign(new Other(), { seq: 2 }));
    expect(toJsonString(Event, event, options)).toBe(text);
    const copy = copyWith(event, { seq: 3 }, options);
    expect(toJsonString(Event, copy, options)).toBe(text.replace(':2,', ':3,'));
    expect(thrownBy(() => model.serialize(event)).message).toContain('only from JSON');
  });

  test('shares nothing with the JSON that it came from or goes to', () => {
    const json = { $type: 'Refunded', lines: [1] };
    const event = fromJson(Event, json, options);
    json.lines.push(2);
    toJson(Event, event, options)!['lines'].push(3);
    expect(toJson(Event, event, options)).toEqual({ $type: 'Refunded', lines: [1] });
  });

  test.each([
    ['a known class with a stray key', () => fromJson(Event, { $type: 'Paid', a: 1 }, options)],
    ['a name where a subtype is declared', () => fromJson(Paid, { $type: 'New' }, options)],
    ['no name', () => fromJson(Event, { seq: 1 }, options)],
    ['a name that is no text', () => fromJson(Event, { $type: 5 }, options)],
    [
      'bytes of a known subtype',
      () => fromJson(Event, { $type: 'Other', $unknown: { Other: 'UgA=' } }, options),
    ],
    ['an instance that was never read', () => toJson(Event, new Other(), options)],
  ])('is not %s', (_, action) => {
    expect(thrownBy(action).code).toMatch(/UNEXPECTED_SUBTYPE|INVALID_VALUE/);
  });
});
