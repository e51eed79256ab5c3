import { copyWith, create, defineContract, equals, setOf, whichOneof } from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';

describe('a member that a subclass annotates again', () => {
  class Base {
    a?: string;
    b?: number;
    items: number[] = [];
  }
  class Sub extends Base {}
  defineContract(Base)
    .add(1, 'a', 'string', { oneof: 'o' })
    .add(2, 'b', 'int32', { oneof: 'o' })
    .add(3, 'items', ['int32'])
    .addSubType(10, Sub);
  defineContract(Sub).add(1, 'a', 'string', { oneof: 'o' }).add(2, 'items', ['int32']);

  test('has one key in JSON', () => {
    const value = create(Sub, { a: 'x', items: [1] });
    expect(JSON.parse(toJsonString(Base, value))).toEqual({ $type: 'Sub', a: 'x', items: [1] });
    expect(fromJsonString(Base, toJsonString(Base, value))).toStrictEqual(value);
    expect(fromJsonString(Sub, '{ "A": "x", "Items": [1] }')).toStrictEqual(value);
  });

  test('stays in its oneof', () => {
    const value = create(Sub, { b: 1 });
    expect(whichOneof(value, 'o')).toBe('b');
    expect(copyWith(value, { a: 'x' })).toMatchObject({ a: 'x', b: undefined });
    expect(whichOneof(copyWith(value, { a: 'x' }), 'o')).toBe('a');
  });
});

test('equals pairs the items of a set by their nested values, and not by trying each', () => {
  let reads = 0;
  class Point {
    #x: number[] = [];
    get x() {
      return (reads++, this.#x);
    }
    set x(value) {
      this.#x = value;
    }
  }
  class Mark {
    point?: Point;
  }
  class Marks {
    marks = new Set<Mark>();
  }
  defineContract(Point).add(1, 'x', ['int32']);
  defineContract(Mark).add(1, 'point', Point);
  defineContract(Marks).add(1, 'marks', setOf(Mark));
  const marks = () => Array.from({ length: 200 }, (_, x) => ({ point: { x: [x] } }));
  const [a, b] = [marks(), marks().reverse()].map((list) =>
    create(Marks, { marks: new Set(list) }),
  );
  reads = 0;
  expect(equals(a, b)).toBe(true);
  expect(reads).toBeLessThan(200 * 10);
});
