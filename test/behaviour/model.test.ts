import {
  DataFormat,
  mapOf,
  ProtoContract,
  ProtoMember,
  RuntimeTypeModel,
  SerializeError,
  Serializer,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, make, Male, Person } from '../support/people';

describeBackEnds('a model', (createModel, compile) => {
  test('runs the back end that it was given', () => {
    const stacks: string[] = [];
    @ProtoContract
    class Probe {
      @ProtoMember(1, 'string')
      get value() {
        stacks.push(new Error().stack!);
        return 'a';
      }
      set value(_) {
        stacks.push(new Error().stack!);
      }
    }
    createModel().deepClone(new Probe());
    // The tests load a printed module by evaluating it.
    const isGenerated = compile !== 'composed';
    expect(stacks.map((stack) => stack.includes('eval at'))).toEqual([isGenerated, isGenerated]);
  });

  test('prepare compiles nothing again that is in use', () => {
    const model = createModel();
    model.deepClone(new Address());
    const compiling = jest.spyOn(globalThis, 'Function');
    try {
      model.prepare(Address);
      expect(compiling).not.toHaveBeenCalled();
      createModel().prepare(Address);
      expect(compiling).toHaveBeenCalledTimes(
        { generated: 2, composed: 0, precompiled: 1 }[compile],
      );
    } finally {
      compiling.mockRestore();
    }
  });

  test('gives a registered class the bytes of a decorated one', () => {
    class Base {
      id = 1;
      name = 'A';
    }
    class Derived extends Base {}
    const model = createModel();
    model.add(Base, false).add(2, 'name', 'string').add(1, 'id', 'int32').addSubType(10, Derived);
    expect(toHex(model.serialize(new Derived()))).toBe('52 00 08 01 12 01 41');
    expect(() => createModel().serialize(new Derived())).toThrow('not a contract');
  });

  test('adds to decorators, or ignores them', () => {
    const address = Object.assign(new Address(), { line1: 'a', zip: 1 });
    const [adding, ignoring] = [createModel(), createModel()];
    expect(toHex(adding.serialize(address))).toBe('0a 01 61');
    adding.add(Address).add(3, 'zip', 'int32');
    ignoring.add(Address, false).add(3, 'zip', 'int32');
    expect(toHex(adding.serialize(address))).toBe('0a 01 61 18 01');
    expect(toHex(ignoring.serialize(address))).toBe('18 01');
    expect(ignoring.add(Address)).toBe(ignoring.add(Address));
  });

  test('takes options after first use, until it is frozen', () => {
    const model = createModel();
    const { write } = holderOf(model, 'decimal');
    expect(write('1')).toBe('0a 02 08 01');
    const metaType = model.add(Address);
    model.configure({ compatibilityLevel: 300 }).freeze();
    expect(write('1')).toBe('0a 01 31');
    for (const change of [
      () => model.configure({}),
      () => model.add(Person),
      () => metaType.add(3, 'zip', 'int32'),
    ]) {
      expect(thrownBy(change).code).toBe('MODEL_FROZEN');
    }
  });

  test('handles types that refer to themselves and to each other', () => {
    @ProtoContract()
    class Folder {
      @ProtoMember(1, [() => File]) files: File[] = [];
      @ProtoMember(2, () => Folder, { dataFormat: DataFormat.Group }) next?: Folder;
    }
    @ProtoContract()
    class File {
      @ProtoMember(1, () => Folder) archive?: Folder;
    }
    const folder = make(Folder, {
      files: [make(File, { archive: make(Folder, { next: new Folder() }) })],
    });
    expect(toHex(createModel().serialize(folder))).toBe('0a 04 0a 02 13 14');
    expect(createModel().deepClone(folder)).toStrictEqual(folder);
  });

  test('names the whole path of a bad value, and of bad bytes', () => {
    const model = createModel();
    const { write, read } = holderOf(model, mapOf('string', [Person]), {}, { name: 'Teams' });
    const people = [new Male(), make(Person, { address: { line2: 5 } })];
    expect(thrownBy(() => write(new Map([['a', people]]))).message).toBe(
      'Cannot serialize Teams.value["a"][1].address.line2: expected a string, got 5',
    );
    expect(thrownBy(() => read('0a 0b 0a 01 61 12 00 12 04 1a 02 10 05'))).toMatchObject({
      code: 'WRONG_WIRE_TYPE',
      path: 'Teams.value["a"][1].address.line2',
      offset: 11,
    });
  });

  test('a varint at a double member points to int32', () => {
    expect(() => holderOf(createModel(), 'double').read('08 01')).toThrow("'int32'");
  });

  test('for() takes plain objects, lists and scalars', () => {
    const model = createModel();
    const { serialize, deserialize } = model.for(Person);
    const bytes = serialize({ id: 1, address: { line1: 'a' } });
    expect(deserialize(bytes)).toStrictEqual(
      make(Person, { id: 1, address: make(Address, { line1: 'a' }) }),
    );
    expect(toHex(model.for([Person]).serialize([new Male()]))).toBe('0a 02 52 00');
    expect(toHex(model.for('int32').serialize(0))).toBe('08 00');
    expect(model.deserialize(['string'], fromHex(''))).toEqual([]);
    for (const value of [{}, [], 1, null, new Map()]) {
      expect(() => model.serialize(value)).toThrow('Serializer.for(type)');
    }
    for (const type of [Person, 'int32', ['int32']]) {
      expect(() => model.for(type).serialize(null)).toThrow(SerializeError);
    }
  });

  test('serializeInto writes at the offset, or not at all', () => {
    const model = createModel();
    const target = Buffer.alloc(5, 0xee);
    const person = make(Person, { id: 1 });
    expect(model.serializeInto(person, target.subarray(1), 1)).toBe(2);
    expect(thrownBy(() => model.serializeInto(person, target, 4)).code).toBe('TARGET_TOO_SMALL');
    expect(thrownBy(() => model.serializeInto(person, target, -1)).code).toBe('INVALID_ARGUMENT');
    expect(toHex(target)).toBe('ee ee 08 01 ee');
  });

  test('results of every size stay as they were', () => {
    const text = createModel().for('string');
    const texts = Array.from({ length: 900 }, (_, index) =>
      `${index % 10}`.repeat((index * index) % 5000),
    );
    const results = texts.map(text.serialize);
    expect(results.every(Buffer.isBuffer)).toBe(true);
    expect(results.map(text.deserialize)).toEqual(texts);
  });
});

test('Serializer is the default model, and its functions stand alone', () => {
  class Point {
    x = 1;
  }
  RuntimeTypeModel.default.add(Point).add(1, 'x', 'int32');
  const { serialize, deserialize } = Serializer;
  expect(deserialize(Point, serialize(new Point()))).toStrictEqual(new Point());
});
