import {
  copyWith,
  create,
  defineContract,
  equals,
  pick,
  ProtoContract,
  ProtoMember,
  ProtoOneof,
  whichOneof,
  type OneofValue,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';

@ProtoContract()
class Voucher {
  @ProtoMember(1, 'string') code = '';
  @ProtoMember(2, ['int32']) uses: number[] = [];
}

const METHOD = {
  voucher: [5, () => Voucher],
  card: [1, 'string'],
  cash: [3, 'int32'],
  points: [6, 'sint32', { name: 'loyalty_points' }],
  other: [7, 'object'],
} as const;

@ProtoContract()
class Decorated {
  @ProtoOneof(METHOD) method?: OneofValue<typeof METHOD>;
  @ProtoMember(2, 'int32') id = 0;
}

class Pure {
  method = undefined;
  id = 0;
}
defineContract(Pure, { pureConstructor: true }).addOneof('method', METHOD).add(2, 'id', 'int32');

class Accessed {
  kept = undefined;
  id = 0;
  get method() {
    return this.kept;
  }
  set method(value) {
    this.kept = value;
  }
}
defineContract(Accessed).addOneof('method', METHOD).add(2, 'id', 'int32');

const voucher = (code, ...uses) => ({ case: 'voucher', value: create(Voucher, { code, uses }) });

describeBackEnds('a union', (createModel) => {
  describe.each([Decorated, Pure, Accessed])('in %p', (Payment) => {
    const model = createModel();
    const paid = (method, id = 0) => Object.assign(new Payment(), { method, id });
    const read = (hex) => model.deserialize(Payment, fromHex(hex));

    test.each([
      [undefined, '10 09'],
      [{ case: 'card', value: '' }, '0a 00 10 09'],
      [{ case: 'cash', value: 0 }, '10 09 18 00'],
      [{ case: 'points', value: -1 }, '10 09 30 01'],
      [{ case: 'other', value: 'a' }, '10 09 3a 03 12 01 61'],
      [voucher('a'), '10 09 2a 03 0a 01 61'],
    ])('has the bytes of a oneof: %j', (method, hex) => {
      expect(toHex(model.serialize(paid(method, 9)))).toBe(hex);
      expect(toHex(model.for(Payment).serialize({ method, id: 9 }))).toBe(hex);
      // The first reads go another way than the later ones.
      for (let round = 0; round < 3; round++) expect(read(hex)).toStrictEqual(paid(method, 9));
    });

    test('keeps the last case, and merges a message only with its own case', () => {
      expect(read('0a 01 61 18 02').method).toEqual({ case: 'cash', value: 2 });
      expect(read('2a 03 0a 01 61 2a 02 10 07').method).toEqual(voucher('a', 7));
      expect(read('2a 03 0a 01 61 18 02 2a 02 10 07').method).toEqual(voucher('', 7));
      expect(read('1d 02 00 00 00').method).toEqual({ case: 'cash', value: 2 });
      const target = paid({ case: 'card', value: 'a' });
      expect(model.merge(target, fromHex('10 01')).method).toEqual({ case: 'card', value: 'a' });
      expect(model.merge(target, fromHex('2a 02 10 07')).method).toEqual(voucher('', 7));
    });

    test.each([
      [{ case: 'gold', value: 1 }, 'one of the cases "voucher", "card"'],
      [{ card: 'a' }, 'one of the cases'],
      ['card', 'one of the cases'],
      [0, 'one of the cases'],
      [{ case: 'card' }, 'a value for the case "card", got undefined'],
      [{ case: 'other', value: null }, 'a value for the case "other", got null'],
    ])('refuses %j', (method, reason) => {
      const error = thrownBy(() => model.serialize(paid(method)));
      expect([error.code, error.path]).toEqual(['INVALID_VALUE', `${Payment.name}.method`]);
      expect(error.message).toContain(reason);
      expect(() => create(Payment, { method }, { model })).toThrow(reason);
    });

    test('names the value of a case in an error', () => {
      const error = thrownBy(() => model.serialize(paid(voucher('a', 0.5))));
      expect(error.path).toBe(`${Payment.name}.method.value.uses[0]`);
    });

    test('is created, copied and compared', () => {
      const method = { case: 'voucher', value: { code: 'a' } };
      const first = create(Payment, { method }, { model });
      expect(first).toStrictEqual(paid(voucher('a')));
      const cash = copyWith(first, { method: { case: 'cash', value: 0 } }, { model });
      expect(cash).toStrictEqual(paid({ case: 'cash', value: 0 }));
      expect(copyWith(first, { id: 1 }, { model })).toStrictEqual(paid(voucher('a'), 1));
      expect(copyWith(first, { method: undefined }, { model })).toStrictEqual(paid(undefined));
      expect(first).toStrictEqual(paid(voucher('a')));
      expect(equals(first, paid(voucher('a')), { model })).toBe(true);
      expect(equals(cash, paid({ case: 'points', value: 0 }), { model })).toBe(false);
      expect(equals(cash, paid(undefined), { model })).toBe(false);
      expect(whichOneof(cash, 'method', { model })).toBe('cash');
      expect(() => create(Payment, { cash: 1 }, { model })).toThrow('no member or property "cash"');
    });

    test('is picked whole', () => {
      const picked = (shape) => model.deserialize(pick(Payment, shape), fromHex('10 09 18 00'));
      expect({ ...picked({ method: true }) }).toEqual({ method: { case: 'cash', value: 0 } });
      expect({ ...picked({ id: true }) }).toStrictEqual({ id: 9 });
      expect(modelErrorOf(() => picked({ method: { case: true } }))).toContain('picked whole');
    });
  });

  test('does not keep an initializer when no case is read, or touch a property named as a case', () => {
    class Preset {
      card = 'mine';
      method = { case: 'cash', value: 1 };
    }
    defineContract(Preset).addOneof('method', METHOD);
    const model = createModel();
    expect(model.deserialize(Preset, fromHex(''))).toEqual({ card: 'mine', method: undefined });
    expect(model.deserialize(Preset, fromHex('0a 00')).card).toBe('mine');
  });

  test.each([
    [(type) => type.add(1, 'id', 'int32'), 'has the field number 1 too'],
    [(type) => type.add(9, 'method', 'int32'), 'declared as a member twice'],
    [(type) => type.add(9, 'id', 'int32', { oneof: 'method' }), 'in the oneof method too'],
    [(type) => type.addOneof('id', { all: [9, ['int32']] }), 'cannot be a collection'],
    [(type) => type.addOneof('id', { a: [9, 'int32', { mandatory: true }] }), 'contradicts'],
    [(type) => type.addOneof('id', { a: [9, 'int32', { nullable: true }] }), 'cannot be nullable'],
    [(type) => type.addOneof('id', { a: 9 }), 'expected cases'],
    [(type) => type.addOneof('id', {}), 'expected cases'],
    [(type) => type.addOneof('id', { a: [9, 'int32'] }, { nam: 'x' }), 'no option "nam"'],
  ])('refuses a wrong declaration (%#)', (declare, reason) => {
    class Wrong {}
    const message = modelErrorOf(() => {
      declare(defineContract(Wrong).addOneof('method', METHOD));
      createModel().prepare(Wrong);
    });
    expect(message).toContain(reason);
  });
});

test('whichOneof takes the name of a oneof in camel case', () => {
  class Order {
    card = 'a';
  }
  defineContract(Order).add(1, 'card', 'string', { oneof: 'payment_method' });
  expect(whichOneof(new Order(), 'paymentMethod')).toBe('card');
  expect(whichOneof(new Order(), 'payment_method')).toBe('card');
  expect(() => whichOneof(new Order(), 'paymentmethod')).toThrow('has no oneof');
});
