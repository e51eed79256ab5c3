import {
  enumOf,
  mapOf,
  packAny,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  unpackAny,
} from 'protocontract';
import { fromJson, fromJsonString, toJson, toJsonString } from 'protocontract/json';
import { Traced } from '../interop/twins/callbacks';
import { Conditional, Initialized } from '../interop/twins/presence';
import { make } from '../interop/twins/twin';
import { BACK_ENDS, createModelIn } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

const size = enumOf({ Small: 0, Large: 1 });

@ProtoContract({ package: 'shop' })
class Order {
  @ProtoMember(1, 'int32', { name: 'ship_via' }) carrier = 0;
  @ProtoMember(2, size) size: 0 | 1 = 0;
  @ProtoMember(3, ['string'], { jsonName: 'labels' }) tags: string[] = [];
  @ProtoMember(4, 'int32', { optional: true }) rating?: number;
  @ProtoMember(5, 'int32', { defaultValue: 3 }) retries = 3;
  @ProtoMember(6, 'string', { oneof: 'payment' }) card?: string;
  @ProtoMember(7, 'string', { oneof: 'payment' }) voucher?: string;
  @ProtoMember(8, [() => Order]) parts: Order[] = [];
}

@ProtoContract({ isAbstract: true })
@ProtoInclude(10, () => Dog)
@ProtoInclude(11, () => Cat)
class Pet {
  @ProtoMember(1, 'string') name = '';
}

@ProtoContract()
class Dog extends Pet {
  @ProtoMember(1, 'int32') tricks = 0;
}

@ProtoContract()
class Cat extends Pet {}

@ProtoContract({ package: 'google.protobuf', dialect: 'standard' })
class Any {
  @ProtoMember(1, 'string', { name: 'type_url' }) typeUrl = '';
  @ProtoMember(2, 'bytes') value: Uint8Array = new Uint8Array();
}

describe.each(BACK_ENDS)('contracts in JSON (%s)', (compile) => {
  const createModel = (options = {}) => createModelIn(compile, options);
  const model = createModel();
  const options = { model };
  const order = make(Order, { carrier: 2, size: 1, tags: ['a'], rating: 0, retries: 0 });

  describe('members', () => {
    test('are left out where the binary format leaves them out', () => {
      expect(toJson(Order, new Order(), options)).toEqual({});
      expect(toJsonString(Order, order, options)).toBe(
        '{"shipVia":2,"size":"Large","labels":["a"],"rating":0,"retries":0}',
      );
    });

    test('follow the options', () => {
      const json = toJson(Order, order, { protoNames: true, enumsAsNumbers: true, model });
      expect(json).toEqual({ ship_via: 2, size: 1, tags: ['a'], rating: 0, retries: 0 });
      expect(fromJson(Order, json, options)).toStrictEqual(order);
      expect(toJson(Order, {}, { writeDefaults: true, model })).toEqual({
        shipVia: 0,
        size: 'Small',
        labels: [],
        retries: 3,
        parts: [],
      });
      expect(toJsonString(Order, { carrier: 1 }, { indent: 2, model })).toBe(
        '{\n  "shipVia": 1\n}',
      );
      expect(modelErrorOf(() => toJson(Order, order, { protoName: true } as never))).toContain(
        'protoNames',
      );
    });

    test('that are absent or null read as they do from no bytes', () => {
      const empty = model.deserialize(Initialized, fromHex(''));
      expect(fromJson(Initialized, {}, options)).toStrictEqual(empty);
      expect(
        fromJson(Initialized, { count: null, items: null, label: null }, options),
      ).toStrictEqual(empty);
    });

    test("are found in any case in protobuf-net's dialect only, and once only", () => {
      expect(fromJson(Order, { ShipVia: 2 }, options).carrier).toBe(2);
      const standard = { model: createModel({ dialect: 'standard' }) };
      expect(thrownBy(() => fromJson(Order, { ShipVia: 2 }, standard)).message).toContain(
        'Did you mean "shipVia"?',
      );
      for (const json of [
        { shipVia: 1, ship_via: 2 },
        { ship_via: 1, carrier: 2 },
      ]) {
        expect(thrownBy(() => fromJson(Order, json, options)).message).toContain(
          'both name the member',
        );
      }
    });

    test('that are unknown are refused, or skipped on request with unknown enum names', () => {
      const json = { parts: [{ colour: 'red' }], size: 'Huge' };
      expect(thrownBy(() => fromJson(Order, json, options))).toMatchObject({
        path: 'Order.parts[0]',
        offset: -1,
        message:
          'Cannot deserialize Order.parts[0]: Order has no member "colour". To skip such keys, set ignoreUnknownFields',
      });
      const read = fromJson(Order, json, { ignoreUnknownKeys: true, model });
      expect(read).toStrictEqual(make(Order, { parts: [new Order()] }));
    });

    test('may have the names of what every object inherits, but not one name twice', () => {
      const { Holder } = holderOf(model, 'int32', { jsonName: '__proto__' });
      expect(toJsonString(Holder, { value: 1 }, options)).toBe('{"__proto__":1}');
      expect(fromJsonString(Holder, '{"__proto__":1}', options).value).toBe(1);
      model.add(Holder).add(2, 'other' as never, 'int32' as never, { jsonName: '__proto__' });
      expect(modelErrorOf(() => toJson(Holder, {}, options))).toContain('is taken');
      expect(modelErrorOf(() => fromJson(Holder, {}, options))).toContain('is taken');
    });

    test('of one oneof exclude each other', () => {
      const both = { card: 'a', voucher: 'b' };
      expect(thrownBy(() => toJson(Order, both, options)).path).toBe('Order.voucher');
      expect(thrownBy(() => fromJson(Order, both, options)).path).toBe('Order.voucher');
      expect(fromJson(Order, { card: null, voucher: 'b' }, options).voucher).toBe('b');
    });

    test('obey their guards', () => {
      expect(toJson(Conditional, make(Conditional, { count: 1, score: 2 }), options)).toEqual({});
      expect(toJson(Conditional, make(Conditional, { countSpecified: true }), options)).toEqual({
        count: 0,
      });
      expect(fromJson(Conditional, { count: 0 }, options).countSpecified).toBe(true);
      expect(
        fromJson(Conditional, { countSpecified: false, count: 0 }, options).countSpecified,
      ).toBe(false);
      const late = Object.assign(new Order(), {
        carrierSpecified: true,
        rating: 1,
        shouldSerializeRating: () => false,
      });
      expect(toJson(Order, late, options)).toEqual({ shipVia: 0 });
    });
  });

  test('callbacks run as they do for bytes', () => {
    const [forBytes, forJson] = [new Traced(), new Traced()];
    const fromBytes = model.deserialize(Traced, model.serialize(forBytes));
    expect(fromJson(Traced, toJson(Traced, forJson, options), options)).toEqual(fromBytes);
    expect(forJson.trace).toEqual(['before write', 'after write']);
  });

  describe('subtypes', () => {
    const dog = make(Dog, { name: 'Rex', tricks: 2 });

    test('are flat, with $type first, wherever it is read from', () => {
      for (const type of [Pet, Dog]) {
        expect(toJsonString(type, dog, options)).toBe('{"$type":"Dog","name":"Rex","tricks":2}');
      }
      expect(fromJson(Pet, { tricks: 2, name: 'Rex', $type: 'Dog' }, options)).toStrictEqual(dog);
      expect(fromJson(Dog, { tricks: 2, name: 'Rex' }, options)).toStrictEqual(dog);
    });

    test.each([
      [
        'an unknown one',
        () => fromJson(Pet, { $type: 'Fish' }, { ignoreUnknownKeys: true, model }),
      ],
      ['a sibling', () => fromJson(Dog, { $type: 'Cat' }, options)],
      ['an abstract base, read', () => fromJson(Pet, { name: 'Rex' }, options)],
      ['an abstract base, written', () => toJson(Pet, new Pet(), options)],
      ['a spread copy', () => toJson(Pet, { ...dog }, options)],
      ['an unlinked subclass', () => toJson(Pet, new (class extends Dog {})(), options)],
    ])('are refused for %s', (_, action) =>
      expect(thrownBy(action).code).toBe('UNEXPECTED_SUBTYPE'),
    );
  });

  test('stray keys are refused as they are for bytes', () => {
    expect(thrownBy(() => toJson(Order, { Carrier: 1 } as never, options)).message).toContain(
      'Did you mean "carrier"?',
    );
    const strict = { model: createModel({ strict: true }) };
    const extra = Object.assign(new Order(), { colour: 'red' });
    expect(thrownBy(() => toJson(Order, extra, strict)).message).toContain('no member "colour"');
  });

  describe('unknown fields', () => {
    const holderIn = (dialect) =>
      holderOf(model, 'int32', {}, { extensible: true, dialect }).Holder;
    const BYTES = '08 01 10 02';

    test('are kept, but for the standard dialect, where that is an option', () => {
      for (const [dialect, keepUnknownFields] of [['protobuf-net'], ['standard', true]] as const) {
        const Holder = holderIn(dialect);
        const value = model.deserialize(Holder, fromHex(BYTES));
        const json = toJson(Holder, value, { keepUnknownFields, model });
        expect(json).toEqual({ value: 1, $unknown: { Holder: 'EAI=' } });
        expect(toHex(model.serialize(fromJson(Holder, json, options)))).toBe(BYTES);
        expect(
          toJson(Holder, value, {
            keepUnknownFields: keepUnknownFields ? undefined : false,
            model,
          }),
        ).toEqual({ value: 1 });
      }
    });

    test.each([
      [{ Holder: 'EA==' }, 'TRUNCATED'],
      [{ Holder: 'CAI=' }, 'INVALID_VALUE'],
      [{ Other: 'EAI=' }, 'INVALID_VALUE'],
    ])('%j is refused', ($unknown, code) => {
      const Holder = holderIn('protobuf-net');
      expect(thrownBy(() => fromJson(Holder, { $unknown }, options))).toMatchObject({
        code,
        path: 'Holder.$unknown',
      });
    });
  });

  describe('Any', () => {
    const withTypes = { types: [Order, Pet], model };

    test('holds a listed contract', () => {
      const json = toJson(Any, packAny(make(Order, { carrier: 2 }), options), withTypes);
      expect(json).toEqual({ '@type': 'type.googleapis.com/shop.Order', shipVia: 2 });
      expect(unpackAny(fromJson(Any, json, withTypes), Order, options)?.carrier).toBe(2);
    });

    test('holds a subtype of one', () => {
      const any = packAny(make(Dog, { tricks: 2 }), options);
      expect({ ...fromJson(Any, toJson(Any, any, withTypes), withTypes) }).toEqual(any);
    });

    test('holds a well-known type unasked', () => {
      const json = { '@type': 'type.googleapis.com/google.protobuf.Duration', value: '2s' };
      const any = fromJson(Any, json, options);
      expect([toHex(any.value), toJson(Any, any, options)]).toEqual(['08 02', json]);
    });

    test('refuses an unlisted type, and damaged content', () => {
      const typeUrl = 'type.googleapis.com/shop.Order';
      for (const action of [
        () => toJson(Any, { typeUrl }, options),
        () => fromJson(Any, { '@type': typeUrl }, options),
      ]) {
        expect(thrownBy(action).message).toContain('List its class in the types option');
      }
      expect(
        thrownBy(() => toJson([Any], [{ typeUrl, value: fromHex('08') }], withTypes)),
      ).toMatchObject({ name: 'SerializeError', code: 'TRUNCATED', path: 'Any[0]' });
    });
  });

  describe('limits', () => {
    const nested = (depth) => `${'{"parts":['.repeat(depth - 1)}{}${']}'.repeat(depth - 1)}`;
    const codeOf = (type, text, limits) =>
      thrownBy(() => fromJsonString(type, text, { model: createModel(limits) })).code;

    test('maxDepth', () => {
      const three = fromJsonString(Order, nested(3), { model: createModel({ maxDepth: 3 }) });
      expect(codeOf(Order, nested(4), { maxDepth: 3 })).toBe('MAX_DEPTH');
      expect(codeOf(Order, nested(100_000), { maxDepth: Infinity })).toBe('MAX_DEPTH');
      expect(
        thrownBy(() => toJson(Order, three, { model: createModel({ maxDepth: 2 }) })).code,
      ).toBe('MAX_DEPTH');
    });

    test('maxElements', () => {
      expect(
        fromJsonString(['int32'], '[1,2]', { model: createModel({ maxElements: 2 }) }),
      ).toEqual([1, 2]);
      expect(codeOf(['int32'], '[1,2,3]', { maxElements: 2 })).toBe('MAX_ELEMENTS');
      expect(codeOf([Order], '[{},{},{}]', { maxElements: 2 })).toBe('MAX_ELEMENTS');
      expect(codeOf(mapOf('string', 'bool'), '{"a":true,"b":true}', { maxElements: 1 })).toBe(
        'MAX_ELEMENTS',
      );
    });

    test('maxMessageSize counts UTF-8', () => {
      const small = { model: createModel({ maxMessageSize: 6 }) };
      expect(fromJsonString('string', '"😀"', small)).toBe('😀');
      expect(codeOf('string', '"€€"', { maxMessageSize: 6 })).toBe('MAX_MESSAGE_SIZE');
      expect(codeOf('string', Buffer.from('"€€"'), { maxMessageSize: 6 })).toBe('MAX_MESSAGE_SIZE');
      expect(thrownBy(() => toJsonString('string', '€€', small)).code).toBe('MAX_MESSAGE_SIZE');
    });

    test('a cycle is named', () => {
      const cycle = new Order();
      cycle.parts.push(cycle);
      expect(thrownBy(() => toJson(Order, cycle, options))).toMatchObject({
        code: 'CYCLE',
        path: 'Order.parts[0]',
      });
    });
  });
});
