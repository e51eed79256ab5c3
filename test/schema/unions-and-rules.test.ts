// Unions, rules and unknown subtypes in all that reads the view of a message's fields.
import { defineContract, enumOf, Serializer } from 'protocontract';
import { fromJson } from 'protocontract/json';
import { contractOf, explain, getProto } from 'protocontract/schema';
import { fromText, toText } from 'protocontract/text';
import { z } from 'zod';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';

describe('a union', () => {
  const [Coin, Bank] = [enumOf({ Gold: 1 }), enumOf({ Swiss: 0 })];
  class Union {
    method?: { case: string; value: unknown };
  }
  class Plain {}
  defineContract(Union, { name: 'Payment' })
    .addOneof('method', {
      card: [1, 'string', { meta: 'personal' }],
      coin: [3, Coin],
      bank: [4, Bank, { name: 'bank_name' }],
    })
    .add(2, 'cents', 'int32');
  defineContract(Plain, { name: 'Payment' })
    .add(1, 'card', 'string', { oneof: 'method' })
    .add(2, 'cents', 'int32')
    .add(3, 'coin', Coin, { oneof: 'method' })
    .add(4, 'bank', Bank, { oneof: 'method', name: 'bank_name' });

  test.each(['proto3', 'proto2', 'edition2023'] as const)(
    'has the schema of a plain oneof in %s',
    (syntax) => expect(getProto(Union, { syntax })).toBe(getProto(Plain, { syntax })),
  );

  test.each(['0a 00 10 01', '10 01 18 00', '20 00'])('is shown as a plain oneof is: %s', (hex) => {
    const bytes = fromHex(hex);
    expect(`${explain(Union, bytes)}`).toBe(`${explain(Plain, bytes)}`);
    const text = toText(Plain, Serializer.deserialize(Plain, bytes));
    expect(toText(Union, Serializer.deserialize(Union, bytes))).toBe(text);
    expect(toHex(Serializer.serialize(fromText(Union, text)))).toBe(hex);
  });

  test('reads the names that its schema makes up, and only one case', () => {
    expect(getProto(Union)).toContain('PaymentCoin_UNSPECIFIED = 0');
    const method = { case: 'coin', value: 0 };
    expect(fromText(Union, 'coin: PaymentCoin_UNSPECIFIED').method).toEqual(method);
    expect(fromJson(Union, { coin: 'PaymentCoin_UNSPECIFIED' }).method).toEqual(method);
    expect(thrownBy(() => fromText(Union, 'card: "" coin: 1')).message).toContain('exclude each');
    expect(thrownBy(() => toText(Union, { method: { case: 'iou', value: 1 } })).code).toBe(
      'INVALID_VALUE',
    );
  });

  test('has a member for each case, which gets and sets its value', () => {
    const [card, cents, coin] = contractOf(Union).members;
    expect(card).toMatchObject({ key: 'card', union: 'method', oneof: 'method', meta: 'personal' });
    expect([card.presence, cents.union]).toEqual(['explicit', undefined]);
    const payment = new Union();
    card.set(payment, '4242');
    coin.set(payment, undefined);
    expect([card.get(payment), coin.get(payment)]).toEqual(['4242', undefined]);
    coin.set(payment, 1);
    expect(payment.method).toEqual({ case: 'coin', value: 1 });
  });
});

describe('rules', () => {
  class Price {}
  class Bill {}
  const validate = z.object({ cents: z.number().min(0).optional() });
  defineContract(Price, { validate }).add(1, 'cents', 'int32', { mandatory: true });
  defineContract(Bill).add(1, 'prices', [Price]).add(2, 'day', 'dateonly', { mandatory: true });

  test.each([
    ['proto3', 'optional int32 cents = 1; // mandatory\n'],
    ['proto3', 'optional int32 day = 2; // mandatory; days since 0001-01-01\n'],
    ['proto2', 'required int32 cents = 1;\n'],
    ['edition2023', 'int32 cents = 1 [features.field_presence = LEGACY_REQUIRED];\n'],
  ] as const)('a schema in %s says %j', (syntax, line) => {
    expect(getProto(Bill, { syntax })).toContain(line);
  });

  test('are in the description', () => {
    expect(contractOf(Price).validate).toBe(validate);
    expect(contractOf(Price).members[0].presence).toBe('mandatory');
  });

  test('hold in text, with paths and no false line', () => {
    const text = 'prices {\n  cents: 0\n}\nday: 0\n';
    expect(toText(Bill, fromText(Bill, text))).toBe(text);
    const error = thrownBy(() => fromText(Bill, 'prices { cents: -1 }\nprices {}\nday: 1'));
    expect(error.code).toBe('BROKEN_RULE');
    expect(error.issues.map(({ path }) => path)).toEqual(['prices[0].cents', 'prices[1].cents']);
    expect(error.message).not.toContain('line');
    expect(thrownBy(() => toText(Bill, {}))).toMatchObject({
      code: 'BROKEN_RULE',
      path: 'Bill.day',
    });
  });

  test('do not keep explain from showing the bytes that break them', () => {
    const { fields, error } = explain(Bill, fromHex('0a 00'));
    expect([fields[0].path, error]).toEqual(['Bill.prices[0]', undefined]);
  });
});

describe('an unknown subtype', () => {
  class Event {}
  class Paid extends Event {}
  class Shipment extends Event {}
  class Other extends Event {}
  defineContract(Event, { unknownSubType: () => Other })
    .add(1, 'seq', 'int32')
    .addSubType(10, Paid)
    .addSubType(12, Shipment);
  defineContract(Shipment, { isAbstract: true });

  test('is in the description, and not in the schema', () => {
    expect(contractOf(Event).unknownSubType).toBe(Other);
    expect(contractOf(Event).subTypes.map(({ type }) => type)).toEqual([Paid, Shipment]);
    expect(contractOf(Other)).toMatchObject({ base: Event, members: [], allMembers: [{}] });
    expect(getProto(Other)).toBe(getProto(Event));
    expect(getProto(Event)).not.toContain('Other');
  });

  test.each([
    '5a 02 08 07 08 02',
    '5a 00 08 02',
    '5b 08 07 5c 08 02',
    '5a 02 08 07 08 02 12 01 61 18 03',
    '62 04 0a 02 08 07 08 02 18 03',
  ])('comes back from text: %s', (hex) => {
    const event = fromText(Event, toText(Event, Serializer.deserialize(Event, fromHex(hex))));
    expect([event.constructor, toHex(Serializer.serialize(event))]).toEqual([Other, hex]);
  });

  test.each(['3: 1', 'Paid {} 11 {}', '11 {} Paid {}', 'Paid { 1 {} }', 'Shipment { 1: 1 }'])(
    'text in which a field would be lost is refused: %s',
    (text) => expect(thrownBy(() => fromText(Event, text)).message).toMatch(/no field|exclude/),
  );
});
