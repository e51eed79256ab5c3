import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { RuntimeTypeModel, Serializer } from 'protocontract';
import { casesOf, FIFTY } from './cases.mjs';
import * as library from './libraries.mjs';
import { warmUp } from './measure.mjs';
import { compileContracts, textOf, writeScratch } from './workspace.mjs';

const require = createRequire(import.meta.url);

export const OURS = ['generated', 'standard decorators', 'composed'];
export const PEERS = ['protobuf.js', 'pbf', '@bufbuild/protobuf', 'JSON'];

/** Each back end gets classes of its own, as it would in an application. */
function loadClasses(name, dialect) {
  return {
    ...require(compileContracts(name, textOf('contracts.ts'), dialect)),
    ...require(compileContracts(`${name}-fifty`, FIFTY.typescript, dialect)),
  };
}

/** The same data as JSON can hold it: 64-bit integers as numbers, maps as objects. */
function asJson(value) {
  const replacer = (_, item) => {
    if (typeof item === 'bigint') return Number(item);
    if (item instanceof Map) return Object.fromEntries(item);
    const isSubtype = item?.constructor && Object.getPrototypeOf(item.constructor).name;
    return isSubtype ? { kind: item.constructor.name, ...item } : item;
  };
  return JSON.parse(JSON.stringify(value, replacer));
}

/** Decoders leave V8 strings in different inner forms, which are not equally fast to read. */
function withFlatStrings(value) {
  if (typeof value === 'string') return JSON.parse(JSON.stringify(value));
  if (value instanceof Map) return new Map(withFlatStrings([...value]));
  if (typeof value !== 'object' || value === null) return value;
  for (const [key, item] of Object.entries(value)) {
    const flat = withFlatStrings(item);
    if (typeof item === 'string' || item instanceof Map) value[key] = flat;
  }
  return value;
}

function tasksOf(codecs, values, isFramed) {
  if (isFramed) {
    const [{ encodeFrames, decodeFrames }] = codecs;
    const bytes = Buffer.from(encodeFrames(values));
    assert.deepEqual(decodeFrames(bytes), values);
    return {
      bytes: [bytes],
      encode: () => encodeFrames(values),
      decode: () => decodeFrames(bytes),
    };
  }
  const bytes = values.map((value, index) => Buffer.from(codecs[index].encode(value)));
  const inTurn = (operation, inputs) => {
    const steps = codecs.map((codec) => codec[operation]);
    return () => {
      let last;
      for (let index = 0; index < steps.length; index++) last = steps[index](inputs[index]);
      return last;
    };
  };
  return { bytes, encode: inTurn('encode', values), decode: inTurn('decode', bytes) };
}

/** For each row, an encode and a decode task for each library, proved to do the same work. */
export function prepareRows(isWanted) {
  const schemaPath = writeScratch('schema.proto', textOf('schema.proto') + FIFTY.proto);
  const classes = loadClasses('generated', 'legacy');
  const libraries = {
    generated: library.protocontract(Serializer, classes),
    'standard decorators': library.protocontract(Serializer, loadClasses('standard', 'standard')),
    composed: library.protocontract(
      RuntimeTypeModel.create({ compile: 'composed' }),
      loadClasses('composed', 'legacy'),
    ),
    'protobuf.js': library.protobufJs(schemaPath),
    pbf: library.pbf(schemaPath),
    '@bufbuild/protobuf': library.bufbuild(schemaPath),
    JSON: library.json,
  };
  // A model of its own, so that plain objects do not reach the code that is measured.
  const judge = RuntimeTypeModel.create({ compile: 'composed' });
  return casesOf(classes)
    .filter(isWanted)
    .map(({ group, name, isFramed, messages }) => {
      const reference = messages.map(([type, value]) => judge.for(classes[type]).serialize(value));
      const expected = messages.map(([, value]) => asJson(value));
      const tasks = {};
      for (const [libraryName, codecOf] of Object.entries(libraries)) {
        const codecs = messages.map(([type]) => codecOf(type));
        const isJson = libraryName === 'JSON';
        // If its very first results all stayed alive, V8 would put every later one in the old heap.
        if (!isJson) warmUp(() => codecs[0].decode(reference[0]), 60);
        // Each library encodes what it decoded, which is its own best form of the value.
        const values = isJson
          ? expected
          : codecs.map((codec, index) => withFlatStrings(codec.decode(reference[index])));
        codecs.forEach(({ encode, decode }, index) => {
          const bytes = Buffer.from(encode(values[index]));
          const read = isJson
            ? decode(bytes)
            : asJson(judge.deserialize(classes[messages[index][0]], bytes));
          assert.deepEqual(read, expected[index], `${libraryName} changes the value of ${name}`);
          if (!isJson)
            assert.equal(bytes.length, reference[index].length, `${libraryName}: ${name}`);
        });
        tasks[libraryName] = tasksOf(codecs, values, isFramed);
      }
      if (isFramed) assert.deepEqual(tasks.generated.bytes, tasks['protobuf.js'].bytes);
      const size = tasks.generated.bytes.reduce((sum, bytes) => sum + bytes.length, 0);
      return { group, name, size, tasks };
    });
}
