// Services, extensions, styles and hostile text, against @bufbuild/protobuf and @grpc/grpc-js.
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createFileRegistry, fromBinary, fromJson, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Server } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { packAny, Serializer } from 'protocontract';
import { createClient } from 'protocontract/grpc';
import { fromJsonString, toJson } from 'protocontract/json';
import { getProto } from 'protocontract/schema';
import { connect, listen } from '../grpc/loopback';
import { describeBackEnds } from '../support/back-ends';
import { buf } from '../support/buf';
import { fromHex, toHex } from '../support/bytes';
import { make } from '../support/people';
import { collect } from '../support/streams';
import { withImports } from './google-protos';
import { expectRoundTrip } from './round-trip';
import { load, Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas(join(__dirname, 'more'));
const sources = workspace.generate(input);
const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');
const registry = createFileRegistry(
  fromBinary(FileDescriptorSetSchema, buf(['build', input, '-o', '-'])),
);

function peerHex(typeName: string, json) {
  const schema = registry.getMessage(typeName)!;
  return toHex(toBinary(schema, fromJson(schema, json, { registry })));
}

/** The module of a schema that stands alone. */
function classesOf(schemas: Record<string, string>, options?: string[]) {
  const out = workspace.generate(workspace.schemas(schemas), options);
  return workspace.bundle(out, [Object.keys(schemas)[0].replace(/\.proto$/, '')])[0];
}

let out: string;
beforeAll(() => {
  out = workspace.compile(sources, 'metadata');
}, 180_000);

describe('services', () => {
  test('keep their comments', () => {
    const source = read(sources, 'rpc/counter.ts');
    expect(source).toContain('/** Counts things. */\nexport const Counter: Service<{');
    expect(source).toContain('  /** Divides by two. */\n  halve: ');
    expect(source).toContain('  /** @deprecated */\n  sumUp: ');
  });

  test('bring the well-known types that only a method uses', () => {
    expect(existsSync(join(sources, 'google/protobuf/empty.ts'))).toBe(true);
  });

  test('are left out with services=false', () => {
    const schema = 'syntax = "proto3"; message A {} service S { rpc Get(A) returns (A); }';
    expect(Object.keys(classesOf({ 'a.proto': schema }, ['services=false']))).toEqual(['A']);
  });

  test('call a grpc-js server that loads the same schema', async () => {
    const { Counter } = load(out, 'rpc/counter');
    const definition = loadSync('rpc/counter.proto', { includeDirs: [input], longs: Number });
    const server = new Server();
    server.addService(definition['rpc.v1.Counter'] as never, {
      Halve: ({ request }, reply) => reply(null, { value: request.value / 2 }),
      count_down: (call) => {
        for (let value = call.request.value; value > 0; value--) call.write({ value });
        call.end();
      },
      SumUp: (call, reply) => {
        let value = 0;
        call.on('data', (count) => (value += count.value));
        call.on('end', () => reply(null, { value }));
      },
      ECHO: (call) => call.pipe(call),
      Now: (_, reply) => reply(null, { seconds: 60, nanos: 1 }),
      Then: ({ request }, reply) => reply(null, request),
    });
    const connection = connect(await listen(server));
    try {
      const client = createClient(Counter, connection) as ReturnType<typeof load>;
      const values = async (stream) =>
        (await collect<{ value: bigint }>(stream)).map(({ value }) => value);
      expect((await client.halve({ value: 8n })).value).toBe(4n);
      expect(await values(client.countDown({ value: 2n }))).toEqual([2n, 1n]);
      expect((await client.sumUp([{ value: 2n }, { value: 3n }])).value).toBe(5n);
      expect(await values(client.echo([{ value: 7n }]))).toEqual([7n]);
      expect(await client.now({})).toEqual({ seconds: 60n, nanos: 1 });
      expect(await client.then_({})).toEqual({ fields: new Map() });
    } finally {
      connection.close();
      server.forceShutdown();
    }
  });
});

describe('extensions that another file declares', () => {
  const json = {
    floor: 'LOW',
    '[ext.max_volume]': 0,
    '[ext.marks]': [1, 2],
    '[ext.peak]': 'HIGH',
    '[ext.seen]': '1970-01-01T00:01:00Z',
    '[ext.block]': { width: 3 },
    '[ext.Detail.detail]': { text: 't' },
  };

  test('are written and read', () => {
    const { Base } = load(out, 'ext/base');
    const extra = load(out, 'ext/extra');
    const values = {
      maxVolume: 0,
      marks: [1, 2],
      peak: 6,
      seen: new Date(60_000),
      block: make(extra.Block, { width: 3 }),
      Detail_detail: make(extra.Detail, { text: 't' }),
    };
    const base = new Base();
    for (const name in values) extra[name].set(base, values[name]);
    expect(toHex(Serializer.serialize(base))).toBe(peerHex('ext.Base', json));
    const copy = Serializer.deserialize(Base, fromHex(peerHex('ext.Base', json)));
    for (const name in values) expect(extra[name].get(copy)).toEqual(values[name]);
  });

  test('show absence, and know their default', () => {
    const { Base } = load(out, 'ext/base');
    const { maxVolume, marks } = load(out, 'ext/extra');
    expect([maxVolume.get(new Base()), maxVolume.default]).toEqual([undefined, 11]);
    expect(marks.get(new Base())).toEqual([]);
  });
});

test("JSON has the schema's names, also for an extension that is named like a field", () => {
  const { Base } = load(out, 'ext/base');
  const { Count } = load(out, 'rpc/counter');
  const json = { size: 1, floor: 'LOW', '[ext.Scope.size]': 2, '[ext.Scope.old]': 3 };
  const base = Serializer.deserialize(Base, fromHex(peerHex('ext.Base', json)));
  expect(toJson(Base, base)).toEqual(json);
  expect(toJson(Count, { mode: 1 })).toEqual({ how: 'DOWN' });
});

test('Any has the full name of a nested message', () => {
  const { Base_MyGroup } = load(out, 'ext/base');
  expect(packAny(new Base_MyGroup()).typeUrl).toBe('type.googleapis.com/ext.Base.MyGroup');
});

describe('styles', () => {
  const json = {
    value: '-5',
    history: ['1'],
    totals: { '-2': '3' },
    limit: '0',
    labels: { a: [1, null] },
    note: null,
    extras: ['x', null],
    how: 'DOWN',
  };

  describe.each([
    ['number', Number, 'erasable'],
    ['string', String, 'decorators'],
  ] as const)('int64=%s and struct=json', (int64, integer, syntax) => {
    // test:package checks their types.
    let counter, base, user;
    beforeAll(() => {
      const options = [`int64=${int64}`, 'struct=json', `syntax=${syntax}`];
      const names = ['rpc/counter', 'ext/base', 'text-user'];
      [counter, base, user] = workspace.bundle(workspace.generate(input, options), names);
    }, 180_000);

    describeBackEnds(`with syntax=${syntax}`, (createModel) => {
      test('have the same bytes', () => {
        const { Count, Count_Mode } = counter;
        const count = make(Count, {
          value: integer(-5),
          history: [integer(1)],
          totals: new Map([[integer(-2), integer(3)]]),
          limit: integer(0),
          labels: json.labels,
          note: null,
          extras: json.extras,
          mode: Count_Mode.DOWN,
        });
        const hex = peerHex('rpc.v1.Count', json);
        expect(toHex(createModel().serialize(count))).toBe(hex);
        expect(createModel().deserialize(Count, fromHex(hex))).toEqual(count);
        expect(toJson(Count, count)).toEqual(json);
        expect(toHex(createModel().serialize(new Count()))).toBe('');
      });
    });

    test('have defaults of that type, and the same schema', () => {
      const [{ Base }, { Counter }] = [base, counter];
      expect(Base.defaults.offset).toBe(integer(-7));
      expect(getProto(Base)).toBe(getProto(load(out, 'ext/base').Base));
      expect(getProto(Counter)).toBe(getProto(load(out, 'rpc/counter').Counter));
    });

    test('load with messages that are named like helpers', () => {
      const value = make(user.User, { helper: { inner: {} } });
      expect(toHex(Serializer.serialize(value))).toBe('0a 02 0a 00');
    });
  });

  test('int64=number refuses a default that it would round', () => {
    const schema = 'message A { optional int64 id = 1 [default = 9007199254740993]; }';
    expect(() => classesOf({ 'a.proto': schema }, ['int64=number'])).toThrow(
      'The default of A.id is 9007199254740993, which a number cannot hold exactly',
    );
  });
});

describe('text stays text', () => {
  test('messages that are named like helpers keep their names', () => {
    const text = load(out, 'text');
    const value = make(text.__decorate, { inner: new text.__metadata() });
    expect(toHex(Serializer.serialize(value))).toBe('0a 00');
    expect(getProto([text.__esModule_, text.then_])).toMatch(/message __esModule .*message then /s);
  });

  test('no directive survives in a comment', () => {
    expect(read(sources, 'text.ts')).not.toMatch(/@ts-|@internal/);
  });

  test("line ends in a file's name stay in the header", () => {
    const { A } = classesOf({
      'a\nthrow 1;\u2028throw 2;.proto': 'syntax = "proto3"; message A {}',
    });
    expect(new A()).toEqual({});
  });

  test("a package of the user's that is called bcl", () => {
    const schema = `syntax = "proto3"; package bcl;
      message Guid { string text = 1; } message A { Guid id = 1; }`;
    const folder = workspace.schemas({ 'a.proto': schema });
    rmSync(join(folder, 'protobuf-net'), { recursive: true });
    const [{ A, Guid }] = workspace.bundle(workspace.generate(folder), ['a']);
    const value = make(A, { id: make(Guid, { text: 'x' }) });
    expect(Serializer.deserialize(A, fromHex('0a 03 0a 01 78'))).toEqual(value);
  });
});

describeBackEnds('corners of schemas', (createModel) => {
  test('edition 2026', () => {
    const reading = make(load(out, 'latest').Reading, { level: 0, count: 0, marks: [1, 2] });
    expect(toHex(createModel().serialize(reading))).toBe('08 00 1a 02 01 02');
  });

  test("edition 2026's JSON names of enum values", () => {
    const { Reading } = load(out, 'latest');
    const model = createModel();
    const json = { sizes: ['SIZE_UNSPECIFIED', "it's large", ''] };
    const reading = model.deserialize(Reading, fromHex(peerHex('latest.Reading', json)));
    expect(toJson(Reading, reading, { model })).toEqual(json);
    expect(fromJsonString(Reading, JSON.stringify(json), { model })).toStrictEqual(reading);
  });
});

test('an enum value that had to be renamed keeps its name in JSON', () => {
  const schema = 'syntax = "proto3"; enum E { A = 0; __proto__ = 1; } message M { E e = 1; }';
  const { M } = classesOf({ 'a.proto': schema });
  expect(toJson(M, make(M, { e: 1 }))).toEqual({ e: '__proto__' });
});

describe("protobuf-net's default of 0 for an enum that has none", () => {
  const schema = `syntax = "proto2"; enum Prio { Low = 1; High = 2; }
    message Task { optional Prio Prio = 1 [default = 0]; }`;
  let Task;
  beforeAll(() => {
    ({ Task } = classesOf({ 'a.proto': schema }, ['dialect=protobuf-net']));
  });

  test('gets a name in getProto, in the standard dialect too', () => {
    const text = getProto(classesOf({ 'a.proto': schema }).Task, { syntax: 'proto2' });
    expect(text).toMatch(/default = Prio_UNSPECIFIED.*Prio_UNSPECIFIED = 0;/s);
  });

  describeBackEnds('is 0', (createModel) => {
    test('so that the first value is written', () => {
      expect(toHex(createModel().serialize(make(Task, { prio: 1 })))).toBe('08 01');
      expect(createModel().deserialize(Task, fromHex(''))).toEqual({ prio: 0 });
    });
  });
});

describe('through getProto and back', () => {
  test('a default and a first value that proto3 cannot say choose the syntax', () => {
    const { Base } = load(out, 'ext/base');
    expect(getProto(Base)).toMatch(/^edition.*size = 1 \[default = 4096\].*CLOSED;\n {2}LOW = 5;/s);
    expect(getProto(load(out, 'ext/base').Base_MyGroup)).toMatch(/proto2.*\[default = "x"\]/s);
    expect(() => getProto(Base, { syntax: 'proto3' })).toThrow('4096 would read as zero');
  });

  test('our schemas and some of the public ones say what they said', () => {
    const google = ['google/firestore/v1/firestore.proto'];
    const all = withImports(workspace, google);
    for (const folder of ['more', 'protos'])
      cpSync(join(__dirname, folder), all.input, { recursive: true });
    const ours = ['rpc/counter', 'ext/base', 'shop/order', 'legacy', 'editions'];
    const names = [...all.names, ...ours.map((name) => `${name}.proto`)];
    expectRoundTrip(workspace, all.input, names);
  }, 180_000);
});
