// Loaded classes, against the plugin's classes and against @bufbuild/protobuf.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { createContext, runInContext, runInNewContext } from 'node:vm';
import { createFileRegistry, fromBinary, fromJson, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Server } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { buildSync } from 'esbuild';
import { create, equals, pick, Serializer } from 'protocontract';
import { createClient } from 'protocontract/grpc';
import * as json from 'protocontract/json';
import { contractOf, explain, getProto, loadDescriptors } from 'protocontract/schema';
import { fromText, toText } from 'protocontract/text';
import { decoratedAs } from '../../src/contracts/registry';
import { survey } from '../../src/precompiled/survey';
import { connect, listen } from '../grpc/loopback';
import { Workspace } from '../plugin/workspace';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { ROOT } from '../support/root';
import { collect } from '../support/streams';
import { setOf } from './sets';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas(join(ROOT, 'test/plugin/protos'));
cpSync(join(ROOT, 'test/plugin/more'), input, { recursive: true });
const bytes = setOf(input);
const set = loadDescriptors(bytes);
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, bytes));

function peerBytes(typeName: string, value) {
  const schema = registry.getMessage(typeName)!;
  return toBinary(schema, fromJson(schema, value, { registry }));
}

const ORDER = {
  id: '18446744073709551615',
  lines: [{ price: {} }],
  history: ['PAID', 'LOST'],
  customer: { referrer: {} },
  flags: { '-1': true },
  points: 0,
};

test.each([
  [[], {}],
  [['oneof=union'], { oneof: 'union' }],
  [
    ['int64=string', 'well_known_types=messages', 'struct=json', 'names=proto', 'dialect=standard'],
    {
      int64: 'string',
      wellKnownTypes: 'messages',
      struct: 'json',
      names: 'proto',
      dialect: 'standard',
    },
  ],
] as const)('everything is declared as the plugin declares it, with %j', (flags, options) => {
  const out = workspace.generate(input, [...flags, 'syntax=erasable']);
  const modules = readdirSync(out, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => name.slice(0, -3));
  const exported = workspace.bundle(out, modules).flatMap(Object.values);
  const loaded = loadDescriptors(bytes, options);
  const declarationOf = (type) => Serializer.catalog.declarationOf(type);
  const facts = (type) => ({
    // It covers the options, members, types and subtypes of a class.
    hash: survey(type, true, declarationOf).hash,
    initial: Object.entries(new type()),
    defaults: type.defaults,
  });
  const classes = exported.filter((each) => typeof each === 'function' && decoratedAs(each));
  expect(classes.length).toBeGreaterThan(50);
  for (const type of classes) {
    const { fullName } = contractOf(type);
    expect([fullName, facts(loaded.type(fullName))]).toEqual([fullName, facts(type)]);
  }
  const services = exported.filter((each) => each.methods);
  expect(loaded.services).toHaveLength(services.length);
  for (const service of services) {
    const twin = loaded.service(service.name);
    expect(Object.keys(twin.methods)).toEqual(Object.keys(service.methods));
    expect(getProto(twin)).toBe(getProto(service));
  }
  // The plugin writes no module for a file of Google's that only an option needs.
  const summary = (list) => new Set(list.map((each) => [each.name, each.number, each.default]));
  expect(summary(loaded.extensions.filter(({ name }) => !name.startsWith('pb.')))).toEqual(
    summary(exported.filter((each) => each.declaration)),
  );
});

describeBackEnds('a loaded class', (createModel) => {
  test("has the peer's bytes", () => {
    const model = createModel();
    const expected = peerBytes('shop.Order', ORDER);
    const order = model.deserialize(set.type('shop.Order'), expected);
    expect(order).toMatchObject({ id: 2n ** 64n - 1n, history: [1, -1], points: 0, note: '' });
    expect(toHex(model.serialize(order))).toBe(toHex(expected));
  });

  test("is read as its subtype, in protobuf-net's schemas", () => {
    const input = peerBytes('net.Shape', { Id: 1, Circle: { Radius: 5 } });
    const shape = createModel().deserialize(set.type('net.Shape'), input);
    expect(shape).toBeInstanceOf(set.type('net.Circle'));
    expect(shape).toMatchObject({ id: 1, radius: 5 });
  });
});

test('a loaded class works with JSON, text, pick and the value functions', () => {
  const Order = set.type('shop.Order');
  const input = peerBytes('shop.Order', ORDER);
  const order = Serializer.deserialize(Order, input);
  expect(json.toJson(Order, order)).toEqual(ORDER);
  expect(equals(json.fromJson(Order, ORDER), order)).toBe(true);
  expect(equals(fromText(Order, toText(Order, order)), order)).toBe(true);
  expect({ ...Serializer.deserialize(pick(Order, { history: true }), input) }).toEqual({
    history: [1, -1],
  });
  expect(create(Order, { note: 'a' })).toMatchObject({ note: 'a', lines: [] });
  expect(Order.name).toBe('Order');
});

test("a set's extensions are read and written, also in JSON and text", () => {
  const Base = set.type('ext.Base');
  const { extensions } = set;
  const value = { floor: 'LOW', '[ext.max_volume]': -3, '[ext.Detail.detail]': { text: 'a' } };
  const base = Serializer.deserialize(Base, peerBytes('ext.Base', value));
  expect(set.extension('ext.max_volume').get(base)).toBe(-3);
  expect(json.toJson(Base, base, { extensions })).toEqual(value);
  set.extension('ext.marks').set(base, [1, 2]);
  const copy = fromText(Base, toText(Base, base, { extensions }), { extensions });
  expect(set.extension('ext.marks').get(copy)).toEqual([1, 2]);
});

test('a loaded service calls a grpc-js server', async () => {
  const definition = loadSync('rpc/counter.proto', { includeDirs: [input], longs: Number });
  const server = new Server();
  server.addService(definition['rpc.v1.Counter'] as never, {
    Halve: ({ request }, reply) => reply(null, { value: request.value / 2 }),
    ECHO: (call) => call.pipe(call),
  });
  const connection = connect(await listen(server));
  try {
    const client = createClient(set.service('rpc.v1.Counter'), connection);
    expect(await client.halve({ value: 8n })).toMatchObject({ value: 4n });
    expect(await collect(client.echo([{ value: 7n }]))).toMatchObject([{ value: 7n }]);
  } finally {
    connection.close();
    server.forceShutdown();
  }
});

test('a name gives one class, with or without a dot in front, and a wrong one gives a hint', () => {
  expect(set.type('.shop.Order.Customer')).toBe(set.type('shop.Order.Customer'));
  expect(set.types).toContain(set.type('shop.Order'));
  expect(thrownBy(() => set.type('Order'))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('no message "Order". Did you mean "shop.Order"?'),
  });
  expect(() => set.type('shop.Order.TotalsEntry')).toThrow('no message');
  expect(() => set.service('rpc.v1.Count')).toThrow('no service');
  expect(() => loadDescriptors(bytes, { int64: 'long' as never })).toThrow('expected int64 to be');
});

test('a class is made only when it is asked for', () => {
  // Only this class has a default that a number cannot hold.
  const asNumbers = loadDescriptors(bytes, { int64: 'number' });
  expect(new (asNumbers.type('shop.Order'))().id).toBe(0);
  expect(() => asNumbers.type('legacy.Settings')).toThrow('which a number cannot hold exactly');
});

test('two sets do not see each other', () => {
  const other = loadDescriptors(bytes);
  expect(other.type('shop.Line')).not.toBe(set.type('shop.Line'));
  const line = Serializer.deserialize(
    other.type('shop.Line'),
    peerBytes('shop.Line', { price: {} }),
  );
  expect(line.price).toBeInstanceOf(other.type('common.Money'));
  expect(line.price).not.toBeInstanceOf(set.type('common.Money'));
});

test('a set that is dropped is collected, right after its use on the default model', async () => {
  setFlagsFromString('--expose-gc');
  const useAndDrop = () => {
    const { type, types, extensions } = loadDescriptors(bytes);
    const Order = type('shop.Order');
    const order = json.fromJson(Order, ORDER, { types, extensions });
    fromText(Order, toText(Order, order, { types, extensions }));
    json.toJsonString(Order, create(Order, order));
    explain(Order, Serializer.serialize(order));
    Serializer.deserialize(pick(Order, { id: true }), Serializer.serialize(order));
    contractOf(Order);
    Serializer.for([Order]).serialize([order]);
    return new WeakRef(Order);
  };
  const dropped = useAndDrop();
  // The engine's own caches and its optimizer may hold a function for a moment longer.
  for (let round = 0; round < 10 && dropped.deref(); round++) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    runInNewContext('gc')();
  }
  expect(dropped.deref()).toBeUndefined();
});

describe('in a bundle for browsers', () => {
  const bundle = (contents: string) =>
    buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      write: false,
      globalName: 'app',
      target: 'es2022',
    }).outputFiles[0].text;

  test('it runs with no eval, Buffer or TextDecoder', () => {
    const context = createContext({}, { codeGeneration: { strings: false } });
    runInContext(
      bundle(`import { Serializer } from 'protocontract';
        import { loadDescriptors } from 'protocontract/schema';
        export function copy(set, name, input) {
          const type = loadDescriptors(Uint8Array.from(set)).type(name);
          return [...Serializer.serialize(Serializer.deserialize(type, Uint8Array.from(input)))];
        }`),
      context,
    );
    const input = peerBytes('legacy.Settings', { version: 1, owner: 'é', size: 'LARGE' });
    expect(toHex(Uint8Array.from(context.app.copy(bytes, 'legacy.Settings', input)))).toBe(
      toHex(input),
    );
  });

  test('an app that does not import it has none of it', () => {
    const app = bundle(`export { getProto, getOption } from 'protocontract/schema';`);
    expect(app).not.toMatch(/schema\/(load|translate)\//);
  });
});
