import { mapOf, setOf, surrogate } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';

describeBackEnds('a read changes only what it made', (createModel) => {
  class Options {
    size = 0;
    level = 0;
    tags: number[] = [];
  }
  const defaults = () => Object.assign(new Options(), { size: 1, level: 2, tags: [3] });

  /** A parent whose child, at 1, has `options` at 1. */
  function family(Child, callbacks = {}, memberOptions = {}) {
    const model = createModel();
    class Parent {
      child;
    }
    model.add(Options).add(1, 'size', 'int32').add(2, 'level', 'int32').add(3, 'tags', ['int32']);
    model.add(Child).add(1, 'options', Options, memberOptions).setCallbacks(callbacks);
    model.add(Parent).add(1, 'child', Child);
    return { model, Parent };
  }
  // The child comes empty, and then with options of the size 9 and the tag 4.
  const TWICE = fromHex('0a00 0a06 0a04 0809 1804');
  const MERGED = { size: 9, level: 2, tags: [3, 4] };

  describe.each([{}, { optional: true }, { oneof: 'choice' }])('with %j', (memberOptions) => {
    test.each(['afterDeserialization', 'beforeDeserialization'])('not what %s has set', (phase) => {
      const shared = defaults();
      class Child {
        options;
        fill() {
          this.options ??= shared;
        }
      }
      const { model, Parent } = family(Child, { [phase]: 'fill' }, memberOptions);
      expect(model.deserialize(Parent, TWICE).child.options).toEqual(MERGED);
      expect(model.merge(new Parent(), TWICE).child.options).toEqual(MERGED);
      expect(model.deserialize(Parent, fromHex('0a04 0a02 0809')).child.options.size).toBe(9);
      expect(shared).toEqual(defaults());
    });
  });

  test("not what a parent's callback has put in its child", () => {
    const shared = defaults();
    class Child {
      options;
    }
    const { model, Parent } = family(Child);
    Parent.prototype['fill'] = function () {
      this.child.options ??= shared;
    };
    model.add(Parent).setCallbacks({ afterDeserialization: 'fill' } as never);
    const Root = class {
      parent;
    };
    model.add(Root).add(1, 'parent', Parent);
    const input = fromHex('0a02 0a00 0a08 0a06 0a04 0809 1804');
    expect(model.deserialize(Root, input).parent.child.options).toEqual(MERGED);
    expect(shared).toEqual(defaults());
  });

  test('not what a setter has stored instead', () => {
    const shared = defaults();
    class Child {
      stored;
      get options() {
        return this.stored;
      }
      set options(value) {
        this.stored = value.size === 0 ? shared : value;
      }
    }
    const { model } = family(Child);
    expect(model.deserialize(Child, fromHex('0a00 0a04 0809 1804')).options).toEqual(MERGED);
    expect(shared).toEqual(defaults());
  });

  test("not what a surrogate's toWire gives", () => {
    const shared = defaults();
    const model = createModel();
    model.add(Options).add(1, 'size', 'int32').add(2, 'level', 'int32').add(3, 'tags', ['int32']);
    const interned = surrogate(Options, {
      toWire: (value: { options: Options }) => value.options,
      fromWire: (options) => ({ options: options.size === 0 ? shared : options }),
    });
    class Holder {
      held;
    }
    model.add(Holder).add(1, 'held', interned);
    expect(model.deserialize(Holder, fromHex('0a00 0a04 0809 1804')).held.options).toEqual(MERGED);
    expect(shared).toEqual(defaults());
  });

  test.each([
    ['a list', ['int32'], () => [1], '0802', [1, 2]],
    ['an empty list', ['int32'], () => [], '0a01 02', [2]],
    ['a Set', setOf('int32'), () => new Set([1]), '0802', new Set([1, 2])],
    [
      'a Map',
      mapOf('int32', 'int32'),
      () => new Map([[1, 1]]),
      '0a04 0802 1002',
      new Map([
        [1, 1],
        [2, 2],
      ]),
    ],
  ])('not %s that a callback has set', (_, type, make, hex, expected) => {
    const shared = make();
    class Holder {
      items;
      fill() {
        this.items = shared;
      }
    }
    const model = createModel();
    model
      .add(Holder)
      .add(1, 'items', type as never)
      .setCallbacks({ beforeDeserialization: 'fill' });
    expect(model.deserialize(Holder, fromHex(hex)).items).toEqual(expected);
    expect(model.merge(new Holder(), fromHex(hex)).items).toEqual(expected);
    expect(shared).toEqual(make());
  });

  test('and what merge was given, in place, even with callbacks', () => {
    class Child {
      options = defaults();
      look() {}
    }
    const { model, Parent } = family(Child, { beforeDeserialization: 'look' });
    const parent = Object.assign(new Parent(), { child: new Child() });
    const { child } = parent;
    const { options } = child;
    const { tags } = options;
    model.merge(parent, TWICE);
    expect(options).toEqual(MERGED);
    expect(parent.child).toBe(child);
    expect(child.options).toBe(options);
    expect(options.tags).toBe(tags);
  });
});
