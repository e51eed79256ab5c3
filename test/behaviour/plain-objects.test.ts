import {
  mapOf,
  objectOf,
  ProtoContract,
  ProtoIgnore,
  ProtoMember,
  ProtoSubType,
  recordOf,
  setOf,
  tupleOf,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { make } from '../support/people';

@ProtoContract()
class Pet {
  @ProtoMember(1, 'string') name?: string;
}

@ProtoSubType(10)
class Dog extends Pet {
  @ProtoMember(1, 'int32') tricks = 0;
}

@ProtoSubType(10)
class Puppy extends Dog {
  @ProtoMember(1, 'bool') isTrained = false;
}

@ProtoContract()
class Item {
  @ProtoMember(1, 'string') name?: string;
  @ProtoMember(2, 'int32') qty = 0;
  @ProtoIgnore() note?: string;
  cache = 'warm';
}

const dog = make(Dog, { name: 'Rex', tricks: 3 });

describeBackEnds('a copy that has lost its class', (createModel) => {
  test.each([
    ['a spread', { ...dog, name: 'Max' }],
    ['a structured clone', structuredClone(dog)],
    ['a spread of nothing but zeros', { ...new Dog() }],
  ])('is refused as %s', (_, copy) => {
    const error = thrownBy(() => createModel().for(Pet).serialize(copy));
    expect(error.code).toBe('UNEXPECTED_SUBTYPE');
    expect(error.message).toMatch(/"tricks" is a member of its subtype Dog.*copyWith/);
  });

  const copy = { ...dog };
  test.each([
    [Pet, copy, 'Holder.value'],
    [[Pet], [dog, copy], 'Holder.value[1]'],
    [setOf(Pet), new Set([copy]), 'Holder.value[0]'],
    [mapOf('int32', Pet), new Map([[1, copy]]), 'Holder.value[1]'],
    [recordOf(Pet), { a: copy }, 'Holder.value["a"]'],
    [tupleOf([Pet]), [copy], 'Holder.value.item1'],
    [Dog, { ...new Puppy() }, 'Holder.value'],
  ])('is refused wherever a base can stand: %#', (type, value, path) => {
    const error = thrownBy(() => holderOf(createModel(), type).write(value));
    expect(error).toMatchObject({ code: 'UNEXPECTED_SUBTYPE', path });
  });

  test('is refused in a box', () => {
    expect(() => holderOf(createModel(), objectOf({ 1: Pet })).write(copy)).toThrow('plain object');
  });

  test('is written as the subtype where that is declared, and as the base on request', () => {
    const model = createModel();
    expect(toHex(model.for(Dog).serialize(copy))).toBe('52 02 08 03 0a 03 52 65 78');
    model.add(Pet, true, { ignoreUnknownSubTypes: true });
    expect(toHex(model.for(Pet).serialize(copy))).toBe('0a 03 52 65 78');
  });
});

describeBackEnds('stray keys', (createModel) => {
  const write = (value, options?) => toHex(createModel(options).for(Item).serialize(value));

  test.each([
    [{ Name: 'tea', Qty: 2 }, 'no member "Name". Did you mean "name"?'],
    [{ cache: 'cold', Name: 'tea' }, 'no member "Name"'],
    [{ nmae: 'tea' }, 'Did you mean "name"?'],
    [{ data: { name: 'tea' } }, 'Its members are name, qty'],
  ])('alone are refused: %j', (value, text) => {
    const error = thrownBy(() => write(value));
    expect(error.code).toBe('INVALID_VALUE');
    expect(error.message).toContain(text);
  });

  test.each([
    [{}, ''],
    [{ extra: 1, qty: 2 }, '10 02'],
    [{ extra: undefined }, ''],
    [{ note: 'a' }, ''],
    [{ cache: 'cold' }, ''],
  ])('are allowed in %j', (value, hex) => expect(write(value)).toBe(hex));

  test('are allowed for a contract with no members, unless it is strict', () => {
    @ProtoContract()
    class Ping {}
    expect(createModel().for(Ping).serialize({ a: 1 })).toHaveLength(0);
    expect(() => createModel({ strict: true }).for(Ping).serialize({ a: 1 })).toThrow('"a"');
  });

  test('are all refused by a strict model, on instances too', () => {
    const strict = { strict: true };
    expect(() => write({ qty: 2, nmae: 'a' }, strict)).toThrow('Did you mean "name"?');
    expect(() => write(Object.assign(new Item(), { nmae: 'a' }), strict)).toThrow('"nmae"');
    expect(write(make(Item, { qty: 2, note: 'a' }), strict)).toBe('10 02');
    const pets = createModel(strict).for(Pet);
    expect(() => pets.serialize(Object.assign(new Dog(), { trick: 1 }))).toThrow('"tricks"');
    expect(() => pets.serialize(Object.assign(new Pet(), dog))).toThrow('"tricks"');
  });

  test.each(Object.getOwnPropertyNames(Object.prototype))('include %s in a strict model', (key) => {
    const stray = { value: 1, enumerable: true };
    for (const value of [{ qty: 2 }, new Item()]) {
      expect(() => write(Object.defineProperty(value, key, stray), { strict: true })).toThrow(
        `has no member "${key}"`,
      );
    }
  });
});

describeBackEnds('a guard that is an instance field', (createModel) => {
  @ProtoContract()
  class Guarded {
    @ProtoMember(1, 'int32') x = 5;
    xSpecified = false;
    @ProtoMember(2, 'int32') y = 5;
    shouldSerializeY = () => false;
    @ProtoMember(3, 'int32') z = 5;
  }

  test('does not make a plain object lose a zero', () => {
    const { serialize, deepClone } = createModel().for(Guarded);
    expect(toHex(serialize({ x: 0, y: 0, z: 0 }))).toBe('08 00 10 00');
    expect(deepClone({ x: 0, y: 0, z: 0 })).toMatchObject({ x: 0, xSpecified: true, y: 0, z: 0 });
  });

  test('does not lose a zero while it is undefined', () => {
    const value = make(Guarded, { x: 0, xSpecified: undefined });
    expect(createModel().deepClone(value).x).toBe(0);
  });
});

describeBackEnds('an abstract contract', (createModel) => {
  const model = createModel();
  model.add(Pet, true, { isAbstract: true });

  test.each(['', '0a 01 61', '5a 00'])('is not read from "%s"', (hex) => {
    const error = thrownBy(() => model.deserialize(Pet, fromHex(hex)));
    expect(error.code).toBe('UNEXPECTED_SUBTYPE');
    expect(error.message).toContain(
      'Pet is abstract, and this is none of its subtypes (Dog, Puppy)',
    );
  });

  test('does not hide damage', () => {
    expect(thrownBy(() => model.deserialize(Pet, fromHex('0a 05 61'))).code).toBe('TRUNCATED');
  });

  test('is not written, and its subtypes are', () => {
    expect(() => model.serialize(new Pet())).toThrow('Pet is abstract');
    expect(() => model.for(Pet).serialize({ name: 'a' })).toThrow('Pet is abstract');
    expect(model.for(Pet).deepClone(dog)).toStrictEqual(dog);
  });
});
