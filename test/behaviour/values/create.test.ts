import { create, equals, ProtoContract, ProtoMember } from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex, toHex } from '../../support/bytes';
import { thrownBy } from '../../support/errors';
import { Dog, Guarded, Home, Money, Payment, Pet, Union } from './contracts';

describeBackEnds('create', (createModel) => {
  const model = createModel();
  const options = { model };

  test('keeps the initializers where init is silent or undefined', () => {
    expect(create(Pet, { name: 'Tom', legs: undefined }, options)).toStrictEqual(
      Object.assign(new Pet(), { name: 'Tom' }),
    );
    expect(create(Pet)).toStrictEqual(new Pet());
  });

  test('takes the members that init inherits, such as getters', () => {
    class Row {
      get name() {
        return 'Tom';
      }
    }
    for (const init of [new Row(), Object.create({ name: 'Tom' })]) {
      expect(create(Pet, init, options)).toEqual({ name: 'Tom', legs: 4 });
    }
  });

  test('turns plain objects into instances, wherever a contract stands', () => {
    const pet = Object.freeze({ name: 'Tom' });
    const init = {
      pet,
      pets: [pet],
      byName: new Map([['a', pet]]),
      byRoom: { hall: [pet] },
      strays: new Set([pet]),
      best: ['b', pet] as const,
      next: { pet },
    };
    const home = create(Home, init, options);
    const found = [home.pet, ...home.pets, home.byName.get('a'), ...home.byRoom.hall];
    expect([...found, ...home.strays, home.best![1], home.next!.pet]).toStrictEqual(
      Array(7).fill(Object.assign(new Pet(), pet)),
    );
    expect(init.pets[0]).toBe(pet);
  });

  test('keeps instances as they are, in collections of its own', () => {
    const [dog, rent, built] = [new Dog(), new Money(5), new Date()];
    const pets = [dog];
    const home = create(Home, { pets, rent, built }, options);
    expect(home.pets).not.toBe(pets);
    [home.pets[0], home.rent, home.built].forEach((value, index) =>
      expect(value).toBe([dog, rent, built][index]),
    );
  });

  test.each([
    [Home, {}],
    [Home, { id: 1n, pet: {}, pets: [new Dog()], floor: null, rooms: 0, best: ['', {}] }],
    [Payment, { cash: 0 }],
    [Guarded, {}],
    [Guarded, { age: 0 }],
    [Union, { count: 1, text: undefined, tags: ['a'] }],
  ])('gives what a round trip gives: %p %p', (type, init) => {
    const value = create<object>(type, init, options);
    expect(model.deepClone(value)).toStrictEqual(value);
    expect(equals(model.deepClone(value), value, options)).toBe(true);
  });

  test('a member with no initializer gets its absent value', () => {
    expect(create(Home, {}, options)).toMatchObject({ id: 0n, pets: [], rooms: null, floor: 1 });
  });

  test('a member of a oneof clears the others, and two are refused', () => {
    expect(toHex(model.serialize(create(Payment, { cash: 0 }, options)))).toBe('10 00');
    expect(create(Union, { count: 1 }, options).count).toBe(1);
    expect(() => create(Payment, { card: 'a', cash: 1 }, options)).toThrow(
      'Cannot create Payment.cash: card is set too',
    );
  });

  test('a guarded member is specified, unless init says otherwise', () => {
    expect(toHex(model.serialize(create(Guarded, { age: 0 }, options)))).toBe('08 00');
    expect(model.measure(create(Guarded, { ageSpecified: false, age: 1 }, options))).toBe(0);
  });

  test('sets properties that are no members', () => {
    const init = { isOpen: true, note: 'a' };
    expect(create(Home, init, options)).toMatchObject(init);
  });

  test('an instance as init is copied whole', () => {
    const dog = model.deserialize(Pet, fromHex('52 02 08 01 0a 00 28 01'));
    expect(toHex(model.serialize(create(Pet, dog, options)))).toBe('52 02 08 01 0a 00 28 01');
  });

  test('fills an immutable class that skips its constructor', () => {
    @ProtoContract()
    class Point {
      @ProtoMember(1, 'int32') readonly x: number;
      constructor(x: number) {
        this.x = x;
        Object.freeze(this);
      }
    }
    expect(() => create(Point, { x: 1 }, options)).toThrow('Set skipConstructor');
    const own = createModel();
    own.add(Point, true, { skipConstructor: true });
    expect(create(Point, { x: 1 }, { model: own })).toStrictEqual(new Point(1));
  });

  test('knows the contracts of its model only', () => {
    class Plain {
      id = 0;
    }
    const own = createModel();
    own.add(Plain).add(1, 'id', 'int32');
    expect(create(Plain, { id: 1 }, { model: own }).id).toBe(1);
    expect(thrownBy(() => create(Plain)).code).toBe('NOT_A_CONTRACT');
    expect(() => create(Plain, {}, own as never)).toThrow('Write { model }');
  });

  test('an abstract contract is refused', () => {
    const own = createModel();
    own.add(Pet, true, { isAbstract: true });
    expect(() => create(Pet, {}, { model: own })).toThrow(/Pet is abstract.*Dog/);
    expect(create(Dog, {}, { model: own })).toBeInstanceOf(Dog);
  });

  test.each([
    [{ pets: [{ nmae: 'x' }] }, 'Home.pets[0]: Pet has no member or property "nmae". Did you mean'],
    [{ typo: undefined }, 'no member or property "typo"'],
    [{ pet: { ...new Dog() } }, 'Home.pet: "barks" is a member of Dog'],
    [JSON.parse('{"__proto__":{"x":1}}'), 'no member or property "__proto__"'],
    [{ constructor: Dog }, 'no member or property "constructor"'],
    [{ size: 1 }, '"size" is read-only'],
    [{ lock: 1 }, '"lock" is a method'],
    [{ pet: new Home() }, 'expected an instance of Pet or a plain object'],
    [{ byName: { a: {} } }, 'Home.byName: expected a Map'],
    [{ byName: new Map([['a', 5]]) }, 'Home.byName["a"]'],
    [{ best: ['a'] }, 'an Array of 2 items'],
    [{ rent: { cents: 1 } }, 'expected an instance of Money'],
    [{ extra: {} }, 'Home.extra'],
    [null, 'expected an object of properties'],
    [new Map(), 'expected an object of properties'],
    [Promise.resolve({}), 'an instance of Promise'],
  ])('%p is refused', (init, message) => {
    const error = thrownBy(() => create(Home, init, options));
    expect([error.name, error.message]).toEqual(['ProtoError', expect.stringContaining(message)]);
  });

  test('a type that has no members is refused', () => {
    expect(() => create(Money, {}, options)).toThrow('Money is carried by a surrogate');
    expect(() => create('int32' as never, {}, options)).toThrow('the class of a contract');
  });

  test('a record may have the key __proto__', () => {
    const { byRoom } = create(Home, { byRoom: JSON.parse('{"__proto__":[]}') }, options);
    expect(Object.entries(byRoom)).toEqual([['__proto__', []]]);
  });

  test('cyclic data is refused, and shared data is not', () => {
    const init: Record<string, unknown> = {};
    init.next = { next: init };
    expect(thrownBy(() => create(Home, init, options)).code).toBe('CYCLE');
    expect(create(Home, { pets: Array(1000).fill({}) }, options).pets).toHaveLength(1000);
  });
});
