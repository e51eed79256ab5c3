// Descriptors from a stranger give a clear error or a harmless class.
import { join } from 'node:path';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { BinaryWriter } from '@bufbuild/protobuf/wire';
import { FileDescriptorSetSchema, MessageOptionsSchema } from '@bufbuild/protobuf/wkt';
import { ProtoError, RuntimeTypeModel, Serializer } from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';
import { contractOf, loadDescriptors } from 'protocontract/schema';
import { toText } from 'protocontract/text';
import { Workspace } from '../plugin/workspace';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf } from '../support/errors';
import { seededRandom, type Random } from '../support/random';
import { ROOT } from '../support/root';
import { setOf, setWith } from './sets';

const [INT64, INT32, STRING, MESSAGE, ENUM] = [3, 5, 9, 11, 14];
const REPEATED = 3;
const field = (more: object = {}) => ({ name: 'f', number: 1, label: 1, type: INT32, ...more });
const holding = (typeName: string, more = {}) => field({ type: MESSAGE, typeName, ...more });
const message = (name: string, ...fields: object[]) => ({ name, field: fields });
const file = (more: object) => ({ name: 'a.proto', ...more });
const withFields = (...fields: object[]) => file({ messageType: [message('M', ...fields)] });
const entry = (...fields: object[]) => ({
  ...message('E', ...fields),
  options: { mapEntry: true },
});
const value = field({ name: 'value', number: 2 });
const google = (type: object) => file({ package: 'google.protobuf', messageType: [type] });

/** Each class is a subtype of the one before, as protobuf-net's schemas say it. */
const chain = (length: number) =>
  Array.from({ length }, (_, index) => ({
    ...message(
      `C${index}`,
      holding(`.C${(index + 1) % length}`, { name: `C${(index + 1) % length}`, oneofIndex: 0 }),
    ),
    oneofDecl: [{ name: 'subtype' }],
  }));

test.each([
  ['they hold no file', []],
  ['"a.proto" imports "b.proto", which they lack. Build', [file({ dependency: ['b.proto'] })]],
  ['the file "a.proto" twice', [file({}), file({})]],
  ['M is declared twice', [withFields(), { name: 'b.proto', service: [{ name: 'M' }] }]],
  ['M.f is declared twice', [withFields(field(), field({ number: 2 }))]],
  ['the field number 1 twice', [withFields(field(), field({ name: 'g' }))]],
  ['0 is no valid field number', [withFields(field({ number: 0 }))]],
  ['"a;b()" in M is no valid name', [withFields(field({ name: 'a;b()' }))]],
  ['"a.b" in "a.proto" is no valid name', [file({ messageType: [message('a.b')] })]],
  ['has over 1000 characters', [file({ messageType: [message('a'.repeat(2000))] })]],
  ['"a..b" is no valid package', [file({ package: 'a..b' })]],
  ['is not in proto2, proto3 or an edition', [file({ syntax: 'proto4' })]],
  ['is not in proto2, proto3 or an edition', [file({ syntax: 'editions', edition: 99997 })]],
  ['has the type ".N", which they lack', [withFields(holding('.N'))]],
  ['has the type 11, which they lack', [withFields(field({ type: MESSAGE }))]],
  ['not declared to hold the message', [withFields(holding('.M', { type: ENUM }))]],
  ['the default "1n", which is no int64', [withFields(field({ type: INT64, defaultValue: '1n' }))]],
  ['in a oneof that cannot hold it', [withFields(field({ oneofIndex: 3 }))]],
  ['the enum E has no values', [file({ enumType: [{ name: 'E' }] })]],
  ['no valid key and value', [file({ messageType: [entry(field())] })]],
  [
    'no valid key and value',
    [file({ messageType: [entry(holding('.E', { label: REPEATED }), value)] })],
  ],
  [
    'but is no map',
    [file({ messageType: [entry(field(), holding('.E', { name: 'v', number: 2 }))] })],
  ],
  ['needs the message ".N"', [file({ extension: [field({ extendee: '.N' })] })]],
  ['S needs the message ""', [file({ service: [{ name: 'S', method: [{ name: 'Get' }] }] })]],
  ["other fields than Google's", [google(message('Int32Value'))]],
  ["other fields than Google's", [google(message('Any', field(), value))]],
  [
    'would be spelt like it',
    [
      withFields(),
      file({
        name: 'b.proto',
        extension: Array.from({ length: 200 }, (_, at) =>
          field({ name: `a${'_'.repeat(at)}`, extendee: '.M' }),
        ),
      }),
    ],
  ],
  ['has over 100 base classes', [file({ messageType: chain(5000) })]],
  ['has over 100 base classes', [file({ messageType: chain(5000).reverse() })]],
])('it refuses with "%s"', (words, files) => {
  expect(modelErrorOf(() => loadDescriptors(setWith(...files)))).toContain(words);
});

test('it refuses bytes that are no set', () => {
  expect(() => loadDescriptors(fromHex('0a05'))).toThrow('Cannot deserialize FileDescriptorSet');
  expect(() => loadDescriptors('shop.binpb' as never)).toThrow(ProtoError);
});

test.each([
  ['is cut short', fromHex('0a05')],
  ['nests groups without end', new Uint8Array(100_000).fill(0x0b)],
  [
    'nests messages too deep',
    Array.from({ length: 200 }).reduce<Uint8Array>(
      (inner) => new BinaryWriter().tag(1, 2).bytes(inner).finish(),
      new Uint8Array(),
    ),
  ],
])('an option that %s is refused with its class', (_, body) => {
  const options = create(MessageOptionsSchema);
  options.$unknown = [{ no: 5000, wireType: 2, data: new BinaryWriter().bytes(body).finish() }];
  const option = holding('.M', { number: 5000, extendee: '.google.protobuf.MessageOptions' });
  const set = loadDescriptors(
    setWith(google(message('MessageOptions')), {
      name: 'b.proto',
      messageType: [{ ...message('M', holding('.M')), options }],
      extension: [option],
    }),
  );
  expect(() => set.type('M')).toThrow(ProtoError);
});

test('cycles of imports and of subtypes are harmless, and so is a long chain of fields', () => {
  const links = Array.from({ length: 1000 }, (_, at) =>
    message(`L${at}`, holding(`.L${(at + 1) % 1000}`)),
  );
  const set = loadDescriptors(
    setWith(
      { name: 'a.proto', dependency: ['b.proto', 'a.proto'], messageType: chain(3) },
      { name: 'b.proto', dependency: ['a.proto'], messageType: links },
    ),
  );
  for (const name of ['C0', 'L0']) {
    expect(
      toHex(Serializer.serialize(Serializer.deserialize(set.type(name), fromHex('0a020a00')))),
    ).toBe(toHex(fromHex('0a020a00')));
  }
});

describeBackEnds('names that mean something to JavaScript', (createModel) => {
  const NAMES = ['__proto__', 'constructor', 'toString', 'prototype', 'then', 'Object'];
  const CODE = '"\'`${globalThis.hit = 1}`*/\n);globalThis.hit = 1;//';
  const bytes = setWith({
    name: CODE,
    package: '__proto__',
    enumType: [{ name: 'valueOf', value: NAMES.map((name, number) => ({ name, number })) }],
    messageType: NAMES.map((name) => ({
      ...message(
        name,
        ...NAMES.map((name, at) => field({ name, number: at + 1, jsonName: name })),
        field({ number: 7, type: STRING, label: 2, jsonName: CODE, defaultValue: CODE }),
        field({ name: 'e', number: 8, type: ENUM, typeName: '.__proto__.valueOf' }),
      ),
      reservedName: [CODE],
    })),
  });
  const input = fromHex('0801 1002 1803 2004 2805 3006 3a0161 4000');

  test.each(['camel', 'proto'] as const)('are plain data, with names=%s', (names) => {
    const model = createModel();
    for (const type of loadDescriptors(bytes, { names }).types) {
      const read = model.deserialize(type, input);
      expect(Object.getPrototypeOf(read)).toBe(type.prototype);
      expect(Object.values(read)).toEqual([1, 2, 3, 4, 5, 6, 'a', 0]);
      const json = toJsonString(type, read, { model });
      expect(json).toMatch(/^\{"__proto__":1,"constructor":2,.*"e":"__proto__"\}$/);
      expect(toHex(model.serialize(fromJsonString(type, json, { model })))).toBe(toHex(input));
    }
    expect('hit' in globalThis).toBe(false);
  });
});

describe('a seeded fuzz', () => {
  const ROUNDS = Number(process.env.DESCRIPTOR_ROUNDS ?? 60);
  const workspace = new Workspace();
  afterAll(() => workspace.remove());
  const samples = ['test/plugin/protos', 'test/plugin/more'].map((folder) => {
    const set = fromBinary(FileDescriptorSetSchema, setOf(workspace.schemas(join(ROOT, folder))));
    for (const each of set.file) each.sourceCodeInfo = undefined;
    return toBinary(FileDescriptorSetSchema, set);
  });

  /** Changes a few values of the tree, mostly to others that the same property has elsewhere. */
  function mutateTree(sample: Uint8Array, random: Random): Uint8Array {
    const set = fromBinary(FileDescriptorSetSchema, sample);
    const places: [owner: object, key: string][] = [];
    const visit = (node: object) =>
      Object.entries(node).forEach(([key, child]) => {
        if (key.startsWith('$')) return;
        if (!Array.isArray(node)) places.push([node, key]);
        if (typeof child === 'object') visit(child);
      });
    set.file.forEach(visit);
    const pick = <T>(list: T[]) => list[random(list.length)];
    for (let count = 1 + random(3); count > 0; count--) {
      const [owner, key] = pick(places);
      const [donor] = pick(
        places.filter((place) => place[1] === key && place[0]['$typeName'] === owner['$typeName']),
      );
      const target = random(2)
        ? owner
        : pick(places.filter(([each]) => each['$typeName'] === owner['$typeName']))[0];
      const old = owner[key];
      if (Array.isArray(old)) owner[key] = old.filter(() => random(4));
      else if (typeof old === 'object') delete owner[key];
      else if (random(3)) target[key] = donor[key];
      else if (typeof old === 'number') target[key] = random(20) - 1;
      else if (typeof old === 'string')
        target[key] = pick(['', '__proto__', 'subtype', '.', '1e9']);
    }
    return toBinary(FileDescriptorSetSchema, set);
  }

  function mutateBytes(sample: Uint8Array, random: Random): Uint8Array {
    const bytes = sample.slice();
    for (let count = 1 + random(3); count > 0; count--)
      bytes[random(bytes.length)] ^= 1 << random(8);
    return bytes;
  }

  test('ends in working classes or in one of our errors', () => {
    const outcomes = { loaded: 0, refused: 0 };
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = seededRandom(seed);
      const attempt = (action: () => void): boolean => {
        try {
          action();
          return true;
        } catch (error) {
          if (error instanceof ProtoError) return false;
          throw new Error(`Seed ${seed}`, { cause: error });
        }
      };
      const bytes = (random(4) ? mutateTree : mutateBytes)(samples[random(2)], random);
      const model = RuntimeTypeModel.create({ compile: random(8) ? 'composed' : 'generated' });
      const isLoaded = attempt(() => {
        const set = loadDescriptors(bytes, {
          names: random(2) ? 'camel' : 'proto',
          wellKnownTypes: random(2) ? 'values' : 'messages',
          oneof: random(2) ? 'fields' : 'union',
          struct: random(2) ? 'messages' : 'json',
        });
        const { types, extensions } = set;
        set.services.forEach((service) => expect(service.name).not.toBe(''));
        for (const extension of extensions) attempt(() => extension.declaration());
        for (const type of types) {
          attempt(() => {
            const fields = contractOf(type, { model }).members.map(({ number }) =>
              number < 16 && random(2) ? [(number << 3) | (2 * random(2)), 0] : [],
            );
            const read = model.deserialize(type, Uint8Array.from(fields.flat()));
            model.serialize(read);
            toText(type, read, { model, extensions });
            fromJsonString(type, toJsonString(type, read, { model, extensions }), { model });
          });
        }
      });
      outcomes[isLoaded ? 'loaded' : 'refused']++;
    }
    expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(ROUNDS / 10);
    expect(Object.keys(Object.prototype)).toEqual([]);
  }, 600_000);
});
