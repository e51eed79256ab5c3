import { reactive } from '@vue/reactivity';
import { copyWith, create, ProtoContract, ProtoMember, setExtension } from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex, toHex } from '../../support/bytes';
import { Dog, Guarded, Home, Payment, Pet, Union } from './contracts';

describeBackEnds('copyWith', (createModel) => {
  const model = createModel();
  const options = { model };
  const written = (value: object) => toHex(model.serialize(value));

  test.each([
    ['an instance', (dog: Pet) => dog],
    ['a frozen one', Object.freeze],
    ["Vue's proxy", reactive],
  ])('keeps the class and the unknown fields of %s', (_, wrap) => {
    const hex = '52 04 08 01 30 02 0a 01 61 28 01';
    const dog = wrap(model.deserialize(Pet, fromHex(hex))) as Pet;
    const copy = copyWith(dog, { name: 'b' }, options);
    expect(written(copy)).toBe(hex.replace('61', '62'));
    setExtension(copy, 6, 'int32', 3, options);
    expect(written(dog)).toBe(hex);
  });

  test('is shallow, and replaces what it changes', () => {
    const home = create(Home, { pets: [{}], pet: { legs: 2 }, isOpen: true, note: 'a' }, options);
    const copy = copyWith(home, { pet: { name: 'Tom' } }, options);
    expect(copy.pets).toBe(home.pets);
    expect(copy).toMatchObject({ isOpen: true, note: 'a' });
    expect(copy.pet).toStrictEqual(create(Pet, { name: 'Tom' }));
    expect(home.pet!.legs).toBe(2);
  });

  test('undefined makes a member absent', () => {
    const home = create(Home, { id: 1n, pet: {}, pets: [{}], rooms: 1, floor: 2 }, options);
    const cleared = { id: undefined, pet: undefined, pets: undefined, floor: undefined };
    const copy = copyWith(home, { ...cleared, rooms: undefined }, options);
    expect(copy).toMatchObject({ ...cleared, id: 0n, pets: [], rooms: null });
    expect(copyWith(copy, {}, options).floor).toBeUndefined();
  });

  test('moves a oneof, and sets and clears a guard', () => {
    expect(written(copyWith(new Payment(), { cash: 1 }, options))).toBe('10 01');
    const guarded = copyWith(new Guarded(), { age: 0 }, options);
    expect(written(copyWith(guarded, {}, options))).toBe('08 00');
    expect(written(copyWith(guarded, { age: undefined }, options))).toBe('');
  });

  test('a change through an accessor does not reach the original', () => {
    const union = create(Union, { count: 1, tags: ['a'] }, options);
    expect(written(copyWith(union, { text: 'b', tags: ['c'] }, options))).toBe('12 01 62 1a 01 63');
    expect(written(copyWith(union, {}, options))).toBe('08 01 1a 01 61');
    expect(written(union)).toBe('08 01 1a 01 61');
  });

  test('nor does one that an accessor keeps in an object of a class', () => {
    class Signal {
      value = 0;
    }
    @ProtoContract()
    class Counter {
      signal = new Signal();
      #label = '';
      @ProtoMember(1, 'int32') get count() {
        return this.signal.value;
      }
      set count(value) {
        this.signal.value = value;
      }
      get label() {
        return this.#label;
      }
      set label(value) {
        this.#label = value;
      }
    }
    const counter = create(Counter, { count: 1, label: 'a' }, options);
    const [same, changed] = [{}, { count: 2 }].map((each) => copyWith(counter, each, options));
    expect([counter.count, same.count, changed.count, changed.label]).toEqual([1, 1, 2, 'a']);
  });

  test('accessors do not cost the properties beside it', () => {
    class Owner {}
    class Cached extends Union {
      owner = new Owner();
      hits = 0;
      seen = [1];
    }
    const cached = Object.assign(new Cached(), { hits: 3 });
    const copy = copyWith(cached, {}, options);
    expect(copy.hits).toBe(3);
    expect(copy.owner).toBe(cached.owner);
    expect(copy.seen).toBe(cached.seen);
  });

  test('keeps a subclass that is no contract, and binds its arrow functions anew', () => {
    class Puppy extends Dog {
      call = () => this.name;
      onBark = () => 'initial';
    }
    const puppy = Object.assign(new Puppy(), { onBark: () => 'assigned' });
    const copy = copyWith(puppy, { name: 'Max' }, options);
    expect(copy).toBeInstanceOf(Puppy);
    expect([copy.call(), copy.onBark()]).toEqual(['Max', 'assigned']);
  });

  test("keeps a Date's remainder, and follows no cycle", () => {
    // 1 tick after 1970, as a bcl.DateTime.
    const home = model.deserialize(Home, fromHex('62 04 08 02 10 05'));
    home.next = home;
    expect(written(copyWith(home, { next: undefined }, options))).toBe('62 04 08 02 10 05');
  });

  test('refuses a wrong key, and what is no instance', () => {
    expect(() => copyWith(new Dog(), { bark: true } as never, options)).toThrow(
      'Cannot copy Dog: Dog has no member or property "bark". Did you mean "barks"?',
    );
    expect(() => copyWith({ name: 'a' }, {}, options)).toThrow('Make an instance with create()');
    expect(() => copyWith(new Date(), {}, options)).toThrow('an instance of a contract');
    expect(() => copyWith(new Dog(), undefined as never, options)).toThrow('object of properties');
  });
});
