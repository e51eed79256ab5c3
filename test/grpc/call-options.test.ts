import { Metadata, status } from '@grpc/grpc-js';
import { getEventListeners, once } from 'node:events';
import {
  createClient,
  type CallContext,
  type CallOptions,
  type ClientOptions,
} from 'protocontract/grpc';
import { collect } from '../support/streams';
import { Counter } from './counter';
import { deferred, useServers } from './serve';

const serve = useServers();
const MINUTE = 60_000;

/** -1 for no deadline. */
function minutesLeft(_: unknown, { call }: CallContext) {
  const minutes = Math.round((Number(call.getDeadline()) - Date.now()) / MINUTE);
  return { value: minutes === Infinity ? -1 : minutes };
}

describe.each<[string, ClientOptions]>([
  ['no interceptor', {}],
  ['an interceptor', { interceptors: [(next) => next] }],
])('with %s', (_, base) => {
  test.each<[number | undefined, number | undefined, number | undefined, number]>([
    [undefined, undefined, undefined, -1],
    [10, undefined, undefined, 10],
    [undefined, 20, undefined, 20],
    [10, 20, undefined, 20],
    [10, Infinity, undefined, -1],
    [10, 1e12, undefined, -1],
    [10, undefined, 30, 10],
    [10, 40, 30, 30],
  ])(
    "a client's timeout of %d, a call's of %d and a deadline in %d leave %d",
    async (ofClient, ofCall, due, value) => {
      const { connection } = await serve(Counter, { one: minutesLeft, up: minutesLeft });
      const client = createClient(Counter, connection, {
        ...base,
        timeoutMs: ofClient && ofClient * MINUTE,
      });
      const options = {
        timeoutMs: ofCall && ofCall * MINUTE,
        deadline: due && new Date(Date.now() + due * MINUTE),
      };
      expect([await client.one({}, options), await client.up([], options)]).toEqual([
        { value },
        { value },
      ]);
    },
  );

  test("a stream's time starts when it is read", async () => {
    const { connection } = await serve(Counter, { down: (...call) => [minutesLeft(...call)] });
    const counts = createClient(Counter, connection, { ...base, timeoutMs: 10 * MINUTE }).down({});
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 5 * MINUTE);
    expect(await collect(counts).finally(() => now.mockRestore())).toEqual([{ value: 10 }]);
  });

  test("a call's headers replace its metadata, which replaces the client's headers", async () => {
    const seen = deferred<Metadata>();
    const { connection } = await serve(Counter, {
      ping: (_, { metadata }) => seen.resolve(metadata),
    });
    const client = createClient(Counter, connection, {
      ...base,
      headers: (path) => ({ a: path, b: '1', c: '1' }),
    });
    const metadata = Metadata.fromHttp2Headers({ b: '2', c: '2' });
    await client.ping({}, { metadata, headers: { C: '3', 'd-bin': 'Af8' } });
    expect((await seen).getMap()).toMatchObject({
      a: '/Demo.Counter/Ping',
      b: '2',
      c: '3',
      'd-bin': Buffer.of(1, 255),
    });
  });

  test('headers of a connection, and those that are not set, are left out', async () => {
    const seen: object[] = [];
    const { connection } = await serve(Counter, {
      ping: (_, { metadata }) => void seen.push(metadata.getMap()),
    });
    const client = createClient(Counter, connection, base);
    const forwarded = {
      connection: 'close',
      'keep-alive': 'timeout=5',
      'transfer-encoding': 'chunked',
      upgrade: 'h2c',
      'content-length': '1',
      authorization: 'a, b',
    };
    const metadata = new Metadata();
    for (const [name, values] of Object.entries(forwarded)) {
      for (const value of values.split(', ')) metadata.add(name, value);
    }
    await client.ping({}, { headers: { ...forwarded, token: undefined } });
    await client.ping({}, { metadata });
    const expected = { authorization: 'a, b', 'user-agent': expect.any(String) };
    expect(seen).toEqual([expected, expected]);
    expect(metadata.get('connection')).toEqual(['close']);
  });

  test('a deadline at the end of time is none', async () => {
    const { connection } = await serve(Counter, { one: minutesLeft });
    const client = createClient(Counter, connection, base);
    expect(await client.one({}, { deadline: new Date(8.64e15) })).toEqual({ value: -1 });
  });

  test.each<[object, RegExp]>([
    [{ deadline: new Date(NaN) }, /expected deadline to be a Date or a number/],
    [{ timeoutMs: '5' }, /expected timeoutMs to be a positive number/],
    [{ timeoutMs: NaN }, /expected timeoutMs to be a positive number/],
    [{ timeoutMs: 0 }, /expected timeoutMs to be a positive number/],
    [{ metadata: { a: '1' } }, /expected metadata to be a Metadata/],
    [{ parent: {} }, /expected parent to be a handler's context.call/],
    [{ headers: new Metadata() }, /expected headers to be an object, Headers or a function/],
    [{ headers: { 'a-bin': 'no base64' } }, /the header a-bin to be base64/],
  ])('%p is refused', async (options: CallOptions, message) => {
    const client = createClient(Counter, (await serve(Counter, {})).connection, base);
    await expect(client.ping({}, options)).rejects.toThrow(message);
    await expect(collect(client.down({}, options))).rejects.toThrow(message);
  });

  test('what gRPC cannot carry is left out of headers, or percent-encoded', async () => {
    const seen = deferred<Metadata>();
    const { connection } = await serve(Counter, {
      ping: (_, { metadata }) => seen.resolve(metadata),
    });
    // Node gives the bytes of a header as Latin-1.
    const cookie = Buffer.from('a=1; n=café').toString('latin1');
    const headers = { ':authority': 'a', 'x+y': 'b', cookie, list: ['1', '2'] };
    await createClient(Counter, connection, base).ping({}, { headers });
    expect((await seen).getMap()).toEqual({
      cookie: 'a=1; n=caf%C3%A9',
      list: '1,2',
      'user-agent': expect.any(String),
    });
  });

  test('many calls add one listener to their parent', async () => {
    const upstream = await serve(Counter, { one: (count) => count });
    const onward = createClient(Counter, upstream.connection, base);
    const { client } = await serve(Counter, {
      async one(count, { call }) {
        const listeners = () => getEventListeners(call as never, 'cancelled').length;
        const before = listeners();
        await Promise.all([1, 2, 3].map(() => onward.one(count, { parent: call })));
        return { value: listeners() - before };
      },
    });
    expect(await client.one({})).toEqual({ value: 1 });
  });

  test('a parent passes on its deadline and its end', async () => {
    const [started, ended] = [deferred(), deferred<unknown>()];
    const upstream = await serve(Counter, {
      one: minutesLeft,
      ping: (_, { signal }) => (started.resolve(), once(signal, 'abort').then(ended.resolve)),
    });
    const onward = createClient(Counter, upstream.connection, base);
    const parent = deferred<CallContext['call']>();
    const { client } = await serve(Counter, {
      one: (count, { call }) => onward.one(count, { parent: call }),
      ping: (_, { call }) => (parent.resolve(call), onward.ping({}, { parent: call })),
    });
    expect(await client.one({}, { timeoutMs: 10 * MINUTE })).toEqual({ value: 10 });

    const controller = new AbortController();
    void started.then(() => controller.abort('enough'));
    await expect(client.ping({}, { signal: controller.signal })).rejects.toBe('enough');
    await ended;
    await expect(onward.one({}, { parent: await parent })).rejects.toMatchObject({
      code: status.CANCELLED,
    });
  });
});

test('another copy of @grpc/grpc-js is named for its Client, and its Metadata works', async () => {
  let other!: typeof import('@grpc/grpc-js');
  jest.isolateModules(() => (other = jest.requireActual('@grpc/grpc-js')));
  const connection = new other.Client('127.0.0.1:1', other.credentials.createInsecure());
  expect(() => createClient(Counter, connection)).toThrow(/another copy of @grpc.*npm dedupe/);
  connection.close();
  const { client } = await serve(Counter, {
    one: (_, { metadata }) => ({ value: Number(metadata.get('a')) }),
  });
  const metadata = other.Metadata.fromHttp2Headers({ a: '7' });
  expect(await client.one({}, { metadata })).toEqual({ value: 7 });
});
