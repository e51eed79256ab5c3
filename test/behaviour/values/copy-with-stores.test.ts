import { copyWith, type TypeExpression } from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';

class Cell {
  hits = 0;
  read = () => this.x;
  constructor(public x = 1) {}
}

class HiddenCell {
  #x = 1;
  get x() {
    return this.#x;
  }
  set x(value) {
    this.#x = value;
  }
}

function closure(x = 1) {
  return { get: () => x, set: (value: number) => (x = value) };
}

function signal(x = 1) {
  return Object.assign(() => x, { set: (value: number) => (x = value) });
}

type Store = readonly [
  name: string,
  make: () => unknown,
  get: (store) => number,
  set: (store, x: number) => unknown,
];

const viaCell = (name: string, make: () => unknown, cellOf: (store) => { x: number }): Store => [
  name,
  make,
  (store) => cellOf(store).x,
  (store, x) => (cellOf(store).x = x),
];

// prettier-ignore
const STORES: Store[] = [
  viaCell('nested objects', () => ({ a: { pos: { x: 1 } } }), (store) => store.a.pos),
  viaCell('an instance', () => new Cell(), (store) => store),
  viaCell('an instance with a private field', () => new HiddenCell(), (store) => store),
  viaCell('an instance in an object', () => ({ cell: new Cell() }), (store) => store.cell),
  viaCell('an instance in a list', () => [new Cell()], (store) => store[0]),
  viaCell('an instance in a Map', () => new Map([['a', new Cell()]]), (store) => store.get('a')),
  viaCell('a cycle', () => { const store = { x: 1, self: {} }; return (store.self = store); }, (store) => store.self),
  ['a typed array', () => Int32Array.of(1), (store) => store[0], (store, x) => (store[0] = x)],
  ['a DataView', () => new DataView(new ArrayBuffer(4)), (store) => store.getInt32(0), (store, x) => store.setInt32(0, x)],
  ['two views of one buffer', () => { const bytes = new Uint8Array(1); return [bytes, new DataView(bytes.buffer)]; }, (store) => store[0][0], (store, x) => store[1].setUint8(0, x)],
  ['a Date', () => new Date(1), (store) => +store, (store, x) => store.setTime(x)],
  ['a Set', () => new Set([1]), (store) => [...store][0], (store, x) => (store.clear(), store.add(x))],
  ['closures', closure, (store) => store.get(), (store, x) => store.set(x)],
  ['a signal', signal, (store) => store(), (store, x) => store.set(x)],
];

describeBackEnds('copyWith and the state of accessors', (createModel) => {
  /** Gives `copyWith` for a class with these members. */
  function copierOf<T extends object>(type: new () => T, members: Record<string, TypeExpression>) {
    const model = createModel();
    const meta = model.add(type);
    Object.entries(members).forEach(([key, type], index) =>
      meta.add(index + 1, key as never, type as never),
    );
    return (value: T, changes: Partial<T> = {}) => copyWith(value, changes as never, { model });
  }

  describe.each([false, true])('sealed: %p', (isSealed) => {
    test.each(STORES)('the copy has its own store of %s', (_, make, get, set) => {
      class Point {
        store = make();
        constructor() {
          if (isSealed) Object.seal(this);
        }
        get x() {
          return get(this.store);
        }
        set x(value) {
          set(this.store, value);
        }
      }
      const copy = copierOf(Point, { x: 'int32' });
      const point = Object.assign(new Point(), { x: 5 });
      const [same, changed, later] = [copy(point), copy(point, { x: 2 }), copy(point)];
      later.x = 3;
      expect([point.x, same.x, changed.x, later.x]).toEqual([5, 5, 2, 3]);
      expect(Object.getOwnPropertyDescriptor(changed, 'store')).toMatchObject({
        writable: true,
        enumerable: true,
      });
    });
  });

  test('a store keeps the rest of its state, and its functions follow it', () => {
    class Point {
      #isReady = true;
      cell = new Cell();
      get x() {
        return this.#isReady ? this.cell.x : 0;
      }
      set x(value) {
        this.cell.x = value;
      }
    }
    const point = new Point();
    point.cell.hits = 9;
    const { cell } = copierOf(Point, { x: 'int32' })(point, { x: 2 });
    expect([cell.hits, cell.read(), point.cell.read()]).toEqual([9, 2, 1]);
  });

  test('what only a setter writes to is copied, and a service is shared', () => {
    class Service {
      calls = 0;
    }
    const service = new Service();
    class Form {
      service = service;
      dirty = new Set<string>();
      history: number[] = [];
      value = 0;
      get x() {
        return this.value;
      }
      set x(value) {
        this.service.calls++;
        this.dirty.add('x');
        this.history.push((this.value = value));
      }
    }
    const form = new Form();
    const copy = copierOf(Form, { x: 'int32', history: ['int32'] });
    expect(copy(form).history).toBe(form.history);
    const changed = copy(form, { x: 2 });
    expect([changed.dirty, changed.history]).toEqual([new Set(['x']), [2]]);
    expect([form.dirty, form.history]).toEqual([new Set(), []]);
    expect(changed.service).toBe(service);
  });

  test('a setter needs no getter to have its store copied', () => {
    class Log {
      lines: string[] = [];
      set line(value: string) {
        this.lines.push(value);
      }
    }
    const log = new Log();
    expect([copierOf(Log, {})(log, { line: 'a' }).lines, log.lines]).toEqual([['a'], []]);
  });

  test('the value behind an accessor stays the same object, unless the setter writes into it', () => {
    class Pair {
      first = new Cell();
      second = new Cell();
      list = [new Cell()];
      get replaced() {
        return this.first;
      }
      set replaced(value) {
        this.first = value;
      }
      get filled() {
        return this.second;
      }
      set filled(value) {
        this.second.x = value.x;
      }
      get items() {
        return this.list;
      }
      set items(value) {
        this.list = value;
      }
    }
    const pair = Object.assign(new Pair(), { filled: new Cell(4) });
    const copy = copierOf(Pair, {})(pair, { filled: new Cell(5) });
    expect([pair.filled.x, copy.filled.x]).toEqual([4, 5]);
    expect(copy.replaced).toBe(pair.replaced);
    expect(copy.items).toBe(pair.items);
  });

  test('state that cannot be copied is an error, and the original stays as it was', () => {
    const shared = new Cell();
    class Point {
      #log: number[] = [];
      #y = 0;
      cell = shared;
      get x() {
        return this.cell.x;
      }
      set x(value) {
        this.cell.x = value;
      }
      get log() {
        return this.#log;
      }
      set log(value) {
        this.#log = value;
      }
      get y() {
        return this.#y;
      }
      set y(value) {
        this.#log.push((this.#y = value));
      }
    }
    const point = new Point();
    const copy = copierOf(Point, { x: 'int32' });
    expect(copy(point).x).toBe(1);
    expect(() => copy(point, { x: 2 })).toThrow(
      'Cannot copy Point.x: a setter writes to an object that the original holds too. Have it',
    );
    expect(() => copy(point, { y: 2 })).toThrow('Cannot copy Point.log: a setter writes');
    expect([point.x, point.y, point.log]).toEqual([1, 0, []]);
  });

  test('a default store that the original has replaced is not written to', () => {
    const standard = new Cell();
    class Point {
      cell = standard;
      get x() {
        return this.cell.x;
      }
      set x(value) {
        this.cell.x = value;
      }
    }
    const point = Object.assign(new Point(), { cell: new Cell(7) });
    expect([copierOf(Point, { x: 'int32' })(point).x, standard.x]).toEqual([7, 1]);
  });

  test('a function is kept, unless the constructor makes it from `this`', () => {
    const adder = (step: number) => (value: number) => value + step;
    const sum = (a: number, b: number) => a + b;
    const wrap = (inner: () => string) => () => inner();
    class Tool {
      name = 'a';
      add = adder(1);
      partial = sum.bind(null, 1);
      arrow = () => this.name;
      bound = this.method.bind(this);
      wrapped = wrap(() => this.name);
      method() {
        return this.name;
      }
    }
    const tool = Object.assign(new Tool(), { add: adder(5), partial: sum.bind(null, 6) });
    const copy = copierOf(Tool, { name: 'string' })(tool, { name: 'b' });
    expect([copy.add(0), copy.partial(0)]).toEqual([5, 6]);
    expect([copy.arrow(), copy.bound(), copy.wrapped()]).toEqual(['b', 'b', 'b']);
  });
});
