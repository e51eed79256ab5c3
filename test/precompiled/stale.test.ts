import {
  asName,
  DataFormat,
  defineContract,
  ModelError,
  PrefixStyle,
  ProtoSubType,
  RuntimeTypeModel,
  Serializer,
  surrogate,
} from 'protocontract';
import { withFraming } from 'protocontract/precompiled';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';
import { Address, Female, make, Person } from '../support/people';
import { precompile } from '../support/precompiled';

/** The same declarations each time, but for the changes. */
function declare({
  number = 1,
  key = 'id',
  type = 'int32',
  options = {},
  contract = {},
  inner = 'int32',
  link = 10,
  innerContract = {},
  more = undefined,
} = {}) {
  class Part {}
  class Whole {
    id = 1;
    hook() {}
  }
  class Special extends Whole {}
  defineContract(Part, innerContract).add(1, 'size', inner);
  const meta = defineContract(Whole, contract)
    .add(number, key, type, options)
    .add(2, 'part', () => Part)
    .addSubType(link, Special);
  more?.(meta, Whole);
  return Whole;
}

describe('a precompiled module', () => {
  const { load, text } = precompile(Serializer, [declare()]);

  test('serves declarations that are the same, and is the same for them', () => {
    const Whole = declare();
    expect(toHex(load(Serializer, [Whole]).serialize(new Whole()))).toBe('08 01');
    expect(precompile(Serializer, [Whole]).text).toBe(text);
  });

  test('is not changed by any meta', () => {
    const cyclic = { self: {} };
    cyclic.self = cyclic;
    for (const meta of [cyclic, () => declare, 1n, Symbol(), null, class {}]) {
      const Whole = declare({ options: { meta }, contract: { meta }, innerContract: { meta } });
      expect(toHex(load(Serializer, [Whole]).serialize(new Whole()))).toBe('08 01');
      expect(precompile(Serializer, [Whole]).text).toBe(text);
    }
  });

  test.each(
    Object.entries({
      'a number': { number: 3 },
      'a property': { key: 'code' },
      'a type': { type: 'sint32' },
      'a type to a list': { type: ['int32'] },
      'an option': { options: { dataFormat: DataFormat.ZigZag } },
      'a default': { options: { defaultValue: 1 } },
      'an option of the contract': { contract: { dialect: 'standard' } },
      'a class that it holds': { inner: 'string' },
      'the options of a class that it holds': { innerContract: { isGroup: true } },
      "a subtype's number": { link: 11 },
      'a new member': { more: (meta) => meta.add(3, 'more', 'bool') },
      'a new callback': { more: (meta) => meta.setCallbacks({ beforeSerialization: 'hook' }) },
      'a new subtype': { more: (_, Whole) => ProtoSubType(11)(class Later extends Whole {}) },
      'a field to an accessor': {
        more: (_, Whole) => Object.defineProperty(Whole.prototype, 'part', { get() {}, set() {} }),
      },
    }),
  )('is refused at every use after a change of %s', (_, change) => {
    const Whole = declare(change);
    const model = load(Serializer, [Whole]);
    for (const use of [
      () => model.serialize(new Whole()),
      () => model.deserialize(Whole, fromHex('')),
    ]) {
      expect(modelErrorOf(use)).toContain('Run protocontract compile again');
    }
  });

  test('notices a change after its first use', () => {
    const Whole = declare();
    const model = load(Serializer, [Whole]);
    model.serialize(new Whole());
    Serializer.add(Whole).add(3, 'more', 'bool');
    expect(() => model.serialize(new Whole())).toThrow(ModelError);
  });

  test('notices a new guard', () => {
    const Whole = declare({ more: (_, type) => (type.prototype.idSpecified = true) });
    expect(() => load(Serializer, [Whole]).deserialize(Whole, fromHex(''))).toThrow(ModelError);
  });

  test("does not take a guard of one object for its class's", () => {
    const Whole = declare();
    const model = withFraming(load(Serializer, [Whole]));
    const target = Object.assign(new Whole(), { idSpecified: true });
    expect(model.merge(target, fromHex('08 05')).id).toBe(5);
    expect(model.deserialize(Whole, fromHex('')).id).toBe(0);
  });

  test('notices other options of its model', () => {
    const Whole = declare();
    const model = load(RuntimeTypeModel.create({ dialect: 'standard' }), [Whole]);
    expect(() => model.serialize(new Whole())).toThrow(ModelError);
  });

  test('notices that the default model was configured since', () => {
    const Whole = declare();
    const model = precompile(undefined, [Whole]).load();
    model.serialize(new Whole());
    try {
      RuntimeTypeModel.default.configure({ maxDepth: 9 });
      expect(toHex(model.serialize(new Whole()))).toBe('08 01');
      RuntimeTypeModel.default.configure({ compatibilityLevel: 300 });
      expect(() => model.serialize(new Whole())).toThrow(ModelError);
    } finally {
      RuntimeTypeModel.default.configure({ compatibilityLevel: 200, maxDepth: 512 });
    }
  });

  test('is not written for guards that it cannot see', () => {
    class Needy {
      idSpecified = true;
      constructor() {
        throw new Error('no window');
      }
    }
    defineContract(Needy).add(1, 'id', 'int32');
    expect(modelErrorOf(() => precompile(Serializer, [Needy]))).toContain('its constructor throws');
  });

  test('notices other numbers for names', () => {
    const named = (values) => declare({ type: asName(values) });
    const Whole = named({ a: 1, b: 0 });
    const model = precompile(Serializer, [named({ a: 0, b: 1 })]).load(Serializer, [Whole]);
    expect(() => model.deserialize(Whole, fromHex(''))).toThrow(ModelError);
  });

  test("calls a surrogate's functions as they are now", () => {
    const scaled = (factor) =>
      declare({ type: surrogate('int32', { toWire: (id) => id * factor, fromWire: (id) => id }) });
    const Whole = scaled(3);
    expect(
      toHex(
        precompile(Serializer, [scaled(2)])
          .load(Serializer, [Whole])
          .serialize(new Whole()),
      ),
    ).toBe('08 03');
  });
});

describe('the types of a precompiled model', () => {
  const model = precompile(Serializer, [Person, [Address], 'string'], { maxElements: 3 }).load();

  test('are those that were given and all that they reach, however they are spelt', () => {
    expect(toHex(model.serialize(make(Female, { rank: 1 })))).toBe('5a 02 08 01');
    expect(toHex(model.for(() => Address).serialize({ line1: 'a' }))).toBe('0a 01 61');
    expect(toHex(model.for([() => Address]).serialize([{}]))).toBe('0a 00');
    expect(model.deserialize('string', fromHex('0a 01 61'))).toBe('a');
  });

  test.each([[[Person]], ['int32'], [declare()]])('are no others: %#', (type) => {
    const error = thrownBy(() => model.deserialize(type, fromHex('')));
    expect(error).toMatchObject({
      code: 'NOT_A_CONTRACT',
      message: expect.stringContaining('Export it'),
    });
  });

  test('have the options that were given', () => {
    expect(thrownBy(() => model.deserialize([Address], fromHex('0a 00'.repeat(4)))).code).toBe(
      'MAX_ELEMENTS',
    );
  });

  test('get prefixes and streams from withFraming', async () => {
    const framing = withFraming(model);
    const person = make(Person, { id: 1 });
    const frame = framing.serializeWithLengthPrefix(person, PrefixStyle.Fixed32);
    expect(toHex(frame)).toBe('02 00 00 00 08 01');
    const read: unknown[] = [];
    for await (const each of framing.deserializeStream(Person, [frame, frame], PrefixStyle.Fixed32))
      read.push(each);
    expect(read).toEqual([person, person]);
  });
});
