import {
  Client,
  credentials,
  InterceptingCall,
  Metadata,
  status,
  type Interceptor,
  type Requester,
} from '@grpc/grpc-js';
import { PassThrough } from 'node:stream';
import { createClient, type CallOptions, type ServiceClient } from 'protocontract/grpc';
import { collect } from '../support/streams';
import { Counter } from './counter';
import { useServers } from './serve';

const serve = useServers();
const using = (requester: Requester): Interceptor[] => [
  (options, next) => new InterceptingCall(next(options), requester),
];

const answering = (code: status) =>
  using({
    start(_, listener) {
      listener.onReceiveMetadata(Metadata.fromHttp2Headers({ from: 'cache' }));
      if (code === status.OK) listener.onReceiveMessage({ value: 7 });
      listener.onReceiveStatus({
        code,
        details: '',
        metadata: Metadata.fromHttp2Headers({ age: '1' }),
      });
    },
  });

const handlers = { one: () => ({}), down: () => [{}], up: () => ({}), both: () => [{}] };
const idle = () => new PassThrough({ objectMode: true });

describe.each<
  [string, (client: ServiceClient<typeof Counter>, options: CallOptions) => Promise<unknown[]>]
>([
  ['unary', async (client, options) => [await client.one({}, options)]],
  ['server streaming', (client, options) => collect(client.down({}, options))],
  ['client streaming', async (client, options) => [await client.up(idle(), options)]],
  ['duplex streaming', (client, options) => collect(client.both(idle(), options))],
])('%s', (_, call) => {
  test('an interceptor answers at once', async () => {
    const { client } = await serve(Counter, handlers);
    const [onHeaders, onTrailers] = [jest.fn(), jest.fn()];
    expect(
      await call(client, { interceptors: answering(status.OK), onHeaders, onTrailers }),
    ).toEqual([{ value: 7 }]);
    expect(onHeaders.mock.calls[0][0].getMap()).toEqual({ from: 'cache' });
    expect(onTrailers.mock.calls[0][0].getMap()).toEqual({ age: '1' });
    const refused = call(client, { interceptors: answering(status.PERMISSION_DENIED) });
    await expect(refused).rejects.toMatchObject({ code: status.PERMISSION_DENIED });
  });

  test.each([
    ['the start', using({ start() {}, cancel() {} })],
    [
      'the status',
      using({ start: (metadata, _, next) => next(metadata, { onReceiveStatus() {} }) }),
    ],
  ])(
    'a deadline and a signal end a call while an interceptor holds %s',
    async (_, interceptors) => {
      const { client } = await serve(Counter, handlers);
      await expect(call(client, { interceptors, deadline: Date.now() + 20 })).rejects.toMatchObject(
        { code: status.DEADLINE_EXCEEDED },
      );
      const signal = AbortSignal.timeout(20);
      await expect(call(client, { interceptors, signal })).rejects.toMatchObject({
        name: 'TimeoutError',
      });
    },
  );
});

test("a connection's own interceptors and transformer work inside ours", async () => {
  const log: string[] = [];
  const connection = new Client('127.0.0.1:1', credentials.createInsecure(), {
    callInvocationTransformer: (properties) => (
      log.push(`${properties.metadata.get('a')}`),
      properties
    ),
    interceptors: answering(status.OK),
  });
  const client = createClient(Counter, connection, {
    interceptors: [(next) => (call) => (call.headers.set('a', call.method.key), next(call))],
  });
  expect([await client.one({}), await collect(client.down({}))]).toEqual([
    { value: 7 },
    [{ value: 7 }],
  ]);
  expect(log).toEqual(['one', 'down']);
  connection.close();
});

test('an interceptor gets options of its own, and may change a request in place', async () => {
  const { client } = await serve(Counter, { one: (count) => count });
  const add: Interceptor = (options, next) =>
    new InterceptingCall(next(options), {
      sendMessage(count, pass) {
        count.value += (options as { step: number }).step;
        pass(count);
      },
    });
  const options = { interceptors: [add], step: 2 };
  expect(await client.one({ value: 1 }, options)).toEqual({ value: 3 });
});

test('only one large response is decoded for an interceptor ahead of the reader', async () => {
  const { client } = await serve(Counter, { download: () => Array(9).fill(Buffer.alloc(2000)) });
  let seen = 0;
  const interceptors = using({
    start: (metadata, _, next) =>
      next(metadata, { onReceiveMessage: (message, pass) => (seen++, pass(message)) }),
  });
  const chunks = client.download({}, { interceptors });
  await chunks.next();
  // By the end of another call, the server has sent all nine.
  await collect(client.download({}));
  expect(seen).toBe(2);
  expect(await collect(chunks)).toHaveLength(8);
});
