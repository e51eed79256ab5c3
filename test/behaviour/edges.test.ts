import { reactive, ref } from '@vue/reactivity';
import {
  defineContract,
  asName,
  asString,
  enumOf,
  mapOf,
  ProtoContract,
  ProtoMember,
  ProtoSubType,
  recordOf,
  RuntimeTypeModel,
  surrogate,
  tupleOf,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address } from '../support/people';

function detached<View extends ArrayBufferView>(view: View) {
  structuredClone(view.buffer, { transfer: [view.buffer as ArrayBuffer] });
  return view;
}

describeBackEnds('unknown fields', (createModel) => {
  @ProtoContract({ extensible: true })
  class Old {
    @ProtoMember(1, 'int32') id = 0;
  }

  test.each([
    ["Vue's ref", (value) => ref(value).value],
    ['a reactive list', (value) => reactive([value])[0]],
    ['any proxy', (value) => new Proxy(value, {})],
    ['freezing', Object.freeze],
  ])('survive %s', (_, wrap) => {
    const model = createModel();
    const value = wrap(model.deserialize(Old, fromHex('08 01 10 02')));
    expect(toHex(model.serialize(value))).toBe('08 01 10 02');
  });

  test('are kept by an object that its constructor seals', () => {
    @ProtoContract({ extensible: true })
    class Sealed {
      @ProtoMember(1, 'int32') id = 0;
      constructor() {
        Object.seal(this);
      }
    }
    const model = createModel();
    const hex = '08 01 10 02 18 03';
    expect(toHex(model.serialize(model.deserialize(Sealed, fromHex(hex))))).toBe(hex);
  });

  test('keep every byte value, at any length', () => {
    const model = createModel();
    const payload = Buffer.from(Array.from({ length: 20_000 }, (_, index) => index));
    const input = Buffer.concat([fromHex('82 80 01 a0 9c 01'), payload, fromHex('10 ff 01')]);
    expect(model.serialize(model.deserialize(Old, input)).equals(input)).toBe(true);
  });
});

describeBackEnds('a detached buffer', (createModel) => {
  test.each([
    ['a Uint8Array', () => detached(new Uint8Array(2))],
    ['a DataView', () => detached(new DataView(new ArrayBuffer(2)))],
    ['an ArrayBuffer', () => detached(new Uint8Array(2)).buffer],
  ])('is no empty message, as %s', (_, input) => {
    const error = thrownBy(() => createModel().deserialize(Address, input()));
    expect(error).toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining('detached'),
    });
  });

  test.each([
    ['bytes', Uint8Array, {}],
    ['bytes', Uint8Array, { defaultValue: new Uint8Array() }],
    [Int32Array, Int32Array, {}],
    [Float64Array, Float64Array, { isPacked: true }],
  ])('is no empty value: %#', (type, View, options) => {
    const { write } = holderOf(createModel(), type, options);
    expect(() => write(detached(new View(2)))).toThrow('detached');
  });
});

describeBackEnds('text and tuples', (createModel) => {
  const status = asName({ open: 0, paid: 1, settled: 1 });

  test.each([
    [status, 'piad', 'Did you mean "paid"?'],
    [status, 1, 'one of "open", "paid", "settled"'],
    [status, '1', 'one of'],
    [status, 'constructor', 'one of'],
    [status, '2147483648', 'one of'],
    [asString('int64'), '9223372036854775808', 'int64 as decimal text'],
    [asString('uint64'), '-1', 'uint64 as decimal text'],
    ...['', '007', '-0', ' 1', '1e3', '0x10', 1, 1n].map((value) => [
      asString('int64'),
      value,
      'text',
    ]),
    [tupleOf(['string', 'int32']), ['a'], 'an Array of 2 items'],
    [tupleOf(['string', 'int32']), ['a', 1, 2], 'Array of 3'],
    [tupleOf(['string', 'int32']), ['a', 'b'], 'Holder.value.item2'],
  ])('refuse a wrong value: %#', (type, value, text) => {
    const error = thrownBy(() => holderOf(createModel(), type).write(value));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', message: expect.stringContaining(text) });
  });

  test('an alias reads as the first name of its number', () => {
    const { read, write } = holderOf(createModel(), status);
    expect(read(write('settled'))).toBe('paid');
  });

  test('a key cannot steer a terminal through an error', () => {
    const { write } = holderOf(createModel(), mapOf('string', 'int32'));
    const { message, path } = thrownBy(() => write(new Map([['\x1b\x9b\u202e\u2066\u2028', 'a']])));
    expect(path).toBe('Holder.value["\\u001b\\u009b\\u202e\\u2066\\u2028"]');
    expect(message).toMatch(/^[ -~]+$/);
  });

  test('a record keeps keys that look like indexes', () => {
    const { read, write } = holderOf(createModel(), recordOf('int32'));
    const record = { 5: 1, 1000: 2, 4294967294: 3, 4294967295: 4, '1e3': 5 };
    expect(Object.entries(read(write(record)))).toEqual(Object.entries(record));
  });
});

describeBackEnds("repeats of a surrogate's field", (createModel) => {
  @ProtoContract()
  class Wire {
    @ProtoMember(1, ['int32']) items: number[] = [];
  }
  const repeated = (count: number) => {
    let converted = 0;
    const type = surrogate(Wire, {
      toWire: (items: number[]) => Object.assign(new Wire(), { items: [...items] }),
      fromWire: ({ items }) => ((converted += items.length), [...items]),
    });
    const { read } = holderOf(createModel(), type);
    return { read: () => read('0a 02 08 01'.repeat(count)), converted: () => converted };
  };

  test('merge', () => expect(repeated(500).read()).toHaveLength(500));

  test('stop long before the work is quadratic', () => {
    const { read, converted } = repeated(12_500);
    expect(thrownBy(read).code).toBe('MAX_ELEMENTS');
    expect(converted()).toBeLessThan(12_500 ** 2 / 100);
  });
});

describeBackEnds('a subclass that is declared again', (createModel) => {
  function declareFamily() {
    @ProtoContract()
    class Shape {}
    const load = () => {
      @ProtoSubType(10)
      class Circle extends Shape {
        @ProtoMember(1, 'int32') radius = 1;
      }
      return Circle;
    };
    return { Shape, load };
  }

  test('takes the place of the first, as after a hot reload', () => {
    const { Shape, load } = declareFamily();
    const model = createModel();
    const First = load();
    const bytes = model.serialize(new First());
    const Second = load();
    expect(model.deserialize(Shape, bytes)).toStrictEqual(new Second());
    expect(toHex(model.serialize(new Second()))).toBe('52 02 08 01');
    expect(() => model.for(Shape).serialize(new First())).toThrow(
      /Two classes are named Circle.*reloaded/,
    );
  });

  test('leaves an instance of the first with an error, and not with other bytes', () => {
    const { load } = declareFamily();
    const First = load();
    load();
    expect(() => createModel().serialize(new First())).toThrow(/Circle: .* taken its place/);
  });

  test.each([
    ['@ProtoSubType', (_, type) => ProtoSubType(10)(type)],
    ['defineContract', (base, type) => defineContract(base).addSubType(10, type)],
    ['a model', (base, type, model) => model.add(base).addSubType(10, type)],
  ])('also when %s links it, through a class between that is new too', (_, link) => {
    const { Shape } = declareFamily();
    const model = createModel();
    for (let run = 0; run < 3; run++) {
      class Round extends Shape {}
      class Circle extends Round {}
      link(Shape, Circle, model);
      expect(toHex(model.serialize(new Circle()))).toBe('52 00');
      expect(model.deserialize(Shape, fromHex('52 00'))).toBeInstanceOf(Circle);
    }
  });

  test.each([
    ['development', true],
    ['test', true],
    ['production', false],
    [undefined, false],
  ])('with other members, and NODE_ENV %s, is a reload: %p', (mode, isReload) => {
    const { Shape, load } = declareFamily();
    load();
    @ProtoSubType(10)
    class Circle extends Shape {
      @ProtoMember(1, 'int32') diameter = 1;
    }
    const read = () => createModel().deserialize(Shape, fromHex('52 00'));
    const env = jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: mode });
    try {
      if (isReload) expect(read()).toBeInstanceOf(Circle);
      else expect(read).toThrow('has the field number 10 too');
    } finally {
      env.restore();
    }
  });

  test('is still a clash under another name', () => {
    const { Shape, load } = declareFamily();
    load();
    @ProtoSubType(10)
    class Square extends Shape {}
    expect(() => createModel().serialize(new Square())).toThrow('has the field number 10 too');
  });

  test('an instance of a namesake is told why', () => {
    const [old, fresh] = [declareFamily(), declareFamily()];
    expect(() => createModel().for(fresh.Shape).serialize(new old.Shape())).toThrow(
      /Two classes are named Shape/,
    );
  });
});

describeBackEnds('a pure constructor', (createModel) => {
  test('gives instances that cannot be told from constructed ones', () => {
    @ProtoContract({ pureConstructor: true })
    class Pure {
      @ProtoMember(4, 'string', { isRequired: true }) label = 'none';
      @ProtoMember(1, 'int32') id = 0;
      @ProtoMember(2, ['int32']) items: number[] = [];
      @ProtoMember(3, mapOf('int32', 'int32')) counts = new Map<number, number>();
      @ProtoMember(5, Address) address?: Address;
    }
    const model = createModel();
    const [first, second, third] = ['', '', '08 01 10 02'].map((hex) =>
      model.deserialize(Pure, fromHex(hex)),
    );
    expect(second).toStrictEqual(new Pure());
    expect(Object.keys(second)).toEqual(Object.keys(new Pure()));
    expect(second.items).not.toBe(first.items);
    expect(second.counts).not.toBe(first.counts);
    expect(third).toStrictEqual(Object.assign(new Pure(), { id: 1, items: [2] }));
  });

  test('still runs if it makes what instances cannot share', () => {
    @ProtoContract({ pureConstructor: true })
    class Busy {
      @ProtoMember(1, Address) address = new Address();
      seen = new Set();
    }
    const model = createModel();
    const [, second, third] = [1, 2, 3].map(() => model.deserialize(Busy, fromHex('')));
    expect(third).toStrictEqual(new Busy());
    expect(third.address).not.toBe(second.address);
    expect(third.seen).not.toBe(second.seen);
  });
});

describeBackEnds('a constructor that freezes its object', (createModel) => {
  test('is told of skipConstructor', () => {
    @ProtoContract()
    class Frozen {
      @ProtoMember(1, 'int32') id = 0;
      constructor() {
        Object.freeze(this);
      }
    }
    expect(modelErrorOf(() => createModel().deepClone(new Frozen()))).toContain('skipConstructor');
  });
});

describeBackEnds('bytesAsViews', (createModel) => {
  test.each([
    [false, 1],
    [true, 9],
  ])('%p', (bytesAsViews, expected) => {
    const model = createModel({ bytesAsViews });
    const input = fromHex('ff 0a 02 01 02').subarray(1);
    const { value } = model.deserialize(holderOf(model, 'bytes').Holder, input);
    input[2] = 9;
    expect([...value]).toEqual([expected, 2]);
  });
});

describe('a mistake in a declaration gets the fix that fits', () => {
  enum Color {
    Red,
  }
  enum Mode {
    On = 'on',
  }
  test.each([
    [Color, 'enumOf(Color)'],
    [{ Red: 0 }, 'enumOf(Color)'],
    [[Color], 'enumOf(Color)'],
    [() => Color, 'enumOf(Color)'],
    [Mode, 'asName('],
    [enumOf(Mode), 'asName('],
    [enumOf({ Big: 2 ** 31 }), 'underlying type'],
    [enumOf({ Big: 1 }, 'Big', 'int64'), 'bigints'],
    [enumOf({ A: 0 }, 'A', 'sint32'), 'underlying type of an enum'],
    [asName({ a: 0 }, 'A', 'guid'), 'underlying type of an enum'],
    [asName({ 1: 2 }), 'asName takes'],
    [asString('int32'), 'asString does not take'],
    [Map, "mapOf('string', 'int32')"],
    [Set, "setOf('string')"],
    [Array, "['string']"],
    ['Date', "Write 'datetime'"],
    ['uuid', "Write 'guid'"],
    ['string[]', "Write ['string']"],
    ['boolean[]', "Write ['bool']"],
    ['Int32', "Write 'int32'"],
    ['number', "Write 'double' or 'int32'"],
    [{ optinal: true }, 'no option "optinal"'],
  ])('%#', (type, fix) => {
    expect(modelErrorOf(() => holderOf(RuntimeTypeModel.create(), type).read(''))).toContain(fix);
  });

  test('a constructor parameter', () => {
    // As legacy decorators call it for constructor(@ProtoMember(1, 'int32') public id: number).
    const message = modelErrorOf(() => ProtoMember(1, 'int32')(class Point {}, undefined, 0));
    expect(message).toMatch(/parameter 1 of Point.*Declare a property/);
  });
});

test.each([
  ['CAESAQ==', "Buffer.from(text, 'base64')"],
  ['08011201', "Buffer.from(text, 'hex')"],
  ['\n\x03Ada', 'ask their source for a Buffer'],
])('the string %j is told what to do', (text, fix) => {
  expect(() => RuntimeTypeModel.create().deserialize(Address, text)).toThrow(fix);
});
