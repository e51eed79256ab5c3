import { Metadata, status, type ServiceError } from '@grpc/grpc-js';
import { setImmediate } from 'node:timers/promises';
import {
  RpcError,
  type CallContext,
  type CallOptions,
  type ServiceClient,
} from 'protocontract/grpc';
import { collect } from '../support/streams';
import { Counter } from './counter';
import { deferred, useServers } from './serve';

const serve = useServers();
afterEach(() => jest.restoreAllMocks());

type Call = (client: ServiceClient<typeof Counter>, options?: CallOptions) => Promise<unknown>;

const CALLS: [string, Call][] = [
  ['unary', (client, options) => client.one({}, options)],
  ['client streaming', (client, options) => client.up([{}], options)],
  ['a stream, before its first message', (client, options) => collect(client.down({}, options))],
  ['a stream, after a message', (client, options) => collect(client.both([{}], options))],
];

function handlersThat(act: (context: CallContext) => unknown) {
  const answer = async (_: unknown, context: CallContext) => (await act(context), {});
  return {
    one: answer,
    up: answer,
    async *down(_: unknown, context: CallContext) {
      yield answer(_, context);
    },
    async *both(_: unknown, context: CallContext) {
      yield {};
      await act(context);
    },
  };
}

const failing = (error: unknown) => handlersThat(() => Promise.reject(error));
const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('The call succeeded')),
    (error: ServiceError) => error,
  );

describe.each(CALLS)('%s', (_, call) => {
  test('a status whose text has a lone surrogate', async () => {
    const { client } = await serve(Counter, failing(new RpcError(status.ABORTED, 'a\ud83d 😀 %')));
    await expect(call(client)).rejects.toMatchObject({ code: 10, details: 'a\ufffd 😀 %' });
  });

  test('a status whose text is too long for HTTP/2 is cut', async () => {
    const { client } = await serve(
      Counter,
      failing(new RpcError(status.ABORTED, 'é'.repeat(20_000))),
    );
    await expect(call(client)).rejects.toMatchObject({
      code: 10,
      details: `${'é'.repeat(10_000)}...`,
    });
  });

  test('trailers that are too large fail only their call', async () => {
    const { client, onError } = await serve(
      Counter,
      handlersThat(({ trailers }) => trailers.set('a', 'x'.repeat(100_000))),
    );
    await expect(call(client)).rejects.toMatchObject({ code: status.UNKNOWN });
    expect(onError.mock.calls[0][0].message).toMatch(/^Cannot send 100033 bytes of metadata/);
    expect(await client.ping()).toEqual({});
  });

  test('trailers forwarded from an upstream call', async () => {
    const reason = Metadata.fromHttp2Headers({ reason: 'sold out' });
    const upstream = await serve(Counter, failing(new RpcError(status.NOT_FOUND, 'gone', reason)));
    const { client } = await serve(
      Counter,
      handlersThat(async ({ trailers }) => {
        const onTrailers = (received: Metadata) => trailers.merge(received);
        const error = await failureOf(upstream.client.one({}, { onTrailers }));
        throw new RpcError(error.code as status.NOT_FOUND, error.details, error.metadata);
      }),
    );
    const error = await failureOf(call(client));
    expect(error).toMatchObject({ code: status.NOT_FOUND, details: 'gone' });
    expect(error.metadata.get('reason')[0]).toContain('sold out');
  });

  test.each([true, false])('trailers that HTTP/2 forbids, with success %s', async (succeeds) => {
    const { client } = await serve(
      Counter,
      handlersThat(({ trailers }) => {
        for (const key of ['connection', 'te', 'upgrade', 'content-length']) trailers.set(key, '5');
        for (const value of ['1', '2']) trailers.add('retry-after', value);
        trailers.set('grpc-status', succeeds ? '2' : '0');
        if (!succeeds) throw new RpcError(status.ABORTED, 'no', trailers);
      }),
    );
    const onTrailers = jest.fn();
    const code = await call(client, { onTrailers }).then(
      () => 0,
      (error) => error.code,
    );
    expect(code).toBe(succeeds ? status.OK : status.ABORTED);
    expect(onTrailers.mock.calls[0][0].get('retry-after')).toEqual(['1, 2']);
  });

  test.each([
    [new RpcError(0 as never, 'fine'), 'the code of a failure, got 0'],
    [new RpcError('NOT_FOUND' as never, 'gone'), 'the code of a failure, got "NOT_FOUND"'],
    [new RpcError(5, 'gone', { a: '1' } as never), 'a Metadata, got a plain object'],
  ])('an RpcError that cannot be sent: %#', async (error, message) => {
    const { client, onError } = await serve(Counter, failing(error));
    await expect(call(client)).rejects.toMatchObject({ code: status.UNKNOWN });
    expect(onError.mock.calls).toMatchObject([
      [{ message: expect.stringContaining(message) }, expect.any(String)],
    ]);
  });

  const broken = new Error('broken');
  const BROKEN: [string, () => unknown][] = [
    [
      'throws',
      () => {
        throw broken;
      },
    ],
    ['rejects', () => Promise.reject(broken)],
  ];

  test.each(BROKEN)('an onError that %s is logged', async (_, onError) => {
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    const cause = new Error('cause');
    const { client } = await serve(Counter, failing(cause), { onError });
    await expect(call(client)).rejects.toMatchObject({ code: status.UNKNOWN });
    expect(log.mock.calls.map(([, error]) => error)).toEqual([cause, broken]);
  });

  test.each(BROKEN)('an onHeaders or onTrailers that %s fails the call', async (_, callback) => {
    const { client } = await serve(
      Counter,
      handlersThat(() => {}),
    );
    await expect(call(client, { onHeaders: callback })).rejects.toBe(broken);
    await expect(call(client, { onTrailers: callback })).rejects.toBe(broken);
  });

  test('an onTrailers that rejects after the call is logged', async () => {
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    const { client } = await serve(
      Counter,
      handlersThat(() => {}),
    );
    const result: Promise<unknown> = call(client, {
      onTrailers: () => result.then(() => Promise.reject(broken)),
    });
    await result;
    await setImmediate();
    expect(log.mock.calls).toEqual([['onTrailers failed after its call had ended:', broken]]);
  });
});

test.each([1, 3])('an abort after the status, with %i of 3 responses read', async (read) => {
  const { client } = await serve(Counter, { down: () => [{}, {}, {}] });
  const controller = new AbortController();
  const ended = deferred<Metadata>();
  const counts = client.down({}, { signal: controller.signal, onTrailers: ended.resolve });
  for (let i = 0; i < read; i++) await counts.next();
  await ended;
  controller.abort('enough');
  await expect(counts.next()).rejects.toBe('enough');
});

test('headers forwarded from upstream calls', async () => {
  const upstream = await serve(Counter, { one: (count) => count });
  const { client } = await serve(Counter, {
    async one(count, { call }) {
      const headers = Metadata.fromHttp2Headers({ own: '1' });
      const onHeaders = (received: Metadata) => headers.merge(received);
      await Promise.all([1, 2].map(() => upstream.client.one(count, { onHeaders })));
      call.sendMetadata(headers);
      return count;
    },
  });
  const onHeaders = jest.fn();
  expect(await client.one({ value: 1 }, { onHeaders })).toEqual({ value: 1 });
  expect(onHeaders.mock.calls[0][0].get('own')).toEqual(['1']);
});
