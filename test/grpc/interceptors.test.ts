import { Metadata, status } from '@grpc/grpc-js';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import {
  contextOf,
  contextValue,
  createClient,
  RpcError,
  type ServiceHandlers,
} from 'protocontract/grpc';
import type { InterceptedCall, Interceptor } from 'protocontract/service';
import { collect } from '../support/streams';
import { Counter, type Count } from './counter';
import { deferred, useServers } from './serve';

const serve = useServers();
type Handlers = Partial<ServiceHandlers<typeof Counter>>;

const retry: Interceptor = (next) => (call) => next(call).catch(() => next(call));
const busy = () => new RpcError(status.UNAVAILABLE, 'busy');
const never = () => new Promise<never>(() => {});
const valuesOf = async (counts: AsyncIterable<Count>) =>
  (await collect(counts)).map(({ value }) => value);
async function* counts(...values: number[]) {
  for (const value of values) yield { value };
}

/** They fail the first `failures` calls, an upload after it has been read. */
function flaky(failures: number): Handlers {
  const mayFail = () => {
    if (failures-- > 0) throw busy();
  };
  return {
    one: (count) => (mayFail(), count),
    async *down({ value }) {
      mayFail();
      yield* counts(value, value + 1);
    },
    async up(counts) {
      const values = await valuesOf(counts);
      mayFail();
      return { value: values.length };
    },
    async *both(counts) {
      mayFail();
      yield* counts;
    },
    download: async () => (mayFail(), [Buffer.of(1, 2)]),
  };
}

async function onClient(handlers: Handlers, ...interceptors: Interceptor[]) {
  const served = await serve(Counter, handlers);
  return { ...served, client: createClient(Counter, served.connection, { interceptors }) };
}
const onServer = (handlers: Handlers, ...interceptors: Interceptor[]) =>
  serve(Counter, handlers, { interceptors });

describe.each([
  ['a client', onClient],
  ['a server', onServer],
])('the interceptors of %s', (_, start) => {
  test('stand around every kind of call, the first outermost, and are set up once', async () => {
    const log: string[] = [];
    const named =
      (name: string): Interceptor =>
      (next) => {
        log.push(`set up ${name}`);
        return async (call) => {
          log.push(
            `${name} ${call.service.name} ${call.method.key} ${call.method.name} ${call.method.path}`,
          );
          return next(call);
        };
      };
    const { client } = await start(flaky(0), named('a'), named('b'));
    expect(await client.one({ value: 1 })).toEqual({ value: 1 });
    expect(log.splice(0)).toEqual([
      'set up b',
      'set up a',
      'a Demo.Counter one One /Demo.Counter/One',
      'b Demo.Counter one One /Demo.Counter/One',
    ]);
    expect(await client.ping()).toEqual({});
    expect(await valuesOf(client.down({ value: 1 }))).toEqual([1, 2]);
    expect(await client.up(counts(1, 2, 3))).toEqual({ value: 3 });
    expect(await valuesOf(client.both(counts(4, 5)))).toEqual([4, 5]);
    expect(await valuesOf(client.both([]))).toEqual([]);
    expect(await collect(client.download({}))).toEqual([Buffer.of(1, 2)]);
    expect(log).toHaveLength(12);
  });

  test('change headers, and leave the others as they are', async () => {
    const seen = deferred<Metadata>();
    const { client } = await start(
      { one: (count, { metadata }) => (seen.resolve(metadata), count) },
      (next) => (call) => {
        call.headers.set('copy-bin', call.headers.get('key-bin')!);
        call.headers.delete('secret');
        return next(call);
      },
    );
    const metadata = new Metadata();
    metadata.set('secret', '1');
    for (const byte of [1, 255]) metadata.add('key-bin', Buffer.of(byte));
    await client.one({}, { metadata });
    const keys = [Buffer.of(1), Buffer.of(255)];
    const { secret, ...others } = (await seen).toJSON();
    expect([secret, others]).toMatchObject([undefined, { 'key-bin': keys, 'copy-bin': keys }]);
    expect(metadata.get('secret')).toEqual(['1']);
  });

  test('change requests and responses, or answer themselves', async () => {
    async function* doubled(source: unknown) {
      for await (const { value } of source as AsyncIterable<Count>) yield { value: value * 2 };
    }
    const { client } = await start(flaky(0), (next) => async (call) => {
      if (call.method.key === 'both')
        return doubled(await next({ ...call, request: doubled(call.request) }));
      return call.method.responseStream ? [{ value: 7 }] : { value: 8 };
    });
    expect(await valuesOf(client.both(counts(1, 2)))).toEqual([4, 8]);
    expect(await valuesOf(client.down({}))).toEqual([7]);
    expect(await client.one({})).toEqual({ value: 8 });
  });

  test('try again, also a stream that has given no message', async () => {
    const clientOf = async (failures: number) => (await start(flaky(failures), retry)).client;
    expect(await (await clientOf(1)).one({ value: 1 })).toEqual({ value: 1 });
    expect(await valuesOf((await clientOf(1)).down({ value: 1 }))).toEqual([1, 2]);
    expect(await collect((await clientOf(1)).download({}))).toEqual([Buffer.of(1, 2)]);
    await expect((await clientOf(2)).one({})).rejects.toMatchObject({ code: 14, details: 'busy' });
  });

  test('try an upload again if it has not been read, or is an array', async () => {
    let isFirst = true;
    const failOnce: Interceptor = (next) => (call) =>
      isFirst ? ((isFirst = false), Promise.reject(busy())) : next(call);
    const unread = await start(flaky(0), retry, failOnce);
    expect(await unread.client.up(counts(1, 2))).toEqual({ value: 2 });
    const keep: Interceptor = (next) => async (call) =>
      next({ ...call, request: await collect(call.request as AsyncIterable<unknown>) });
    const kept = await start(flaky(1), keep, retry);
    expect(await kept.client.up(counts(1, 2))).toEqual({ value: 2 });
  });

  async function* passedOn({ request }: InterceptedCall) {
    yield* request as AsyncIterable<unknown>;
  }
  const remade: Interceptor = (next) => (call) =>
    retry((call) => next({ ...call, request: passedOn(call) }))(call);

  test.each([retry, remade])(
    'cannot try an upload again that has been read: %#',
    async (interceptor) => {
      const { client, onError } = await start(flaky(1), interceptor);
      const error = await client
        .up(counts(1, 2))
        .catch((error) => onError.mock.calls[0]?.[0] ?? error);
      expect(error).toMatchObject({
        message: expect.stringMatching(
          /^Cannot try \/Demo.Counter\/Up again: its stream of requests/,
        ),
        cause: { code: status.UNAVAILABLE },
      });
    },
  );

  const breaksOff: Handlers = {
    *down({ value }) {
      yield { value };
      if (value < 2) throw busy();
    },
  };
  const resume =
    (requestOf: (call: InterceptedCall) => unknown): Interceptor =>
    (next) =>
    async (call) =>
      (async function* () {
        try {
          yield* (await next(call)) as AsyncIterable<unknown>;
        } catch {
          yield* (await next({ ...call, request: requestOf(call) })) as AsyncIterable<unknown>;
        }
      })();

  test('do not repeat responses, but resume with a new request', async () => {
    const plain = await start(breaksOff, retry);
    await expect(valuesOf(plain.client.down({ value: 1 }))).rejects.toMatchObject({ code: 14 });
    const resumed = await start(
      breaksOff,
      resume(() => ({ value: 2 })),
    );
    expect(await valuesOf(resumed.client.down({ value: 1 }))).toEqual([1, 2]);
    const copy: Interceptor = (next) => (call) =>
      next({ ...call, request: { ...(call.request as object) } });
    const { client, onError } = await start(
      breaksOff,
      resume((call) => call.request),
      copy,
    );
    const error = await valuesOf(client.down({ value: 1 })).catch(
      (error) => onError.mock.calls[0]?.[0] ?? error,
    );
    expect(error.message).toMatch(/its responses have been read, and would be repeated/);
  });

  test('leaving the loop ends the call, and closes both sources', async () => {
    const [requests, responses] = [0, 1].map(() => new PassThrough({ objectMode: true }));
    const closed = [requests, responses].map(
      (stream) => new Promise((done) => stream.on('close', done)),
    );
    const signal = deferred<AbortSignal>();
    const { client, onError } = await start(
      { both: () => responses },
      (next) => (call) => (signal.resolve(call.signal), next(call)),
    );
    responses.write({ value: 1 });
    for await (const { value } of client.both(requests)) if (value) break;
    await Promise.all(closed);
    expect((await signal).aborted).toBe(true);
    expect(onError).not.toHaveBeenCalled();
  });

  test('a cancelled upload does not look whole', async () => {
    const controller = new AbortController();
    const outcome = deferred<string>();
    const { client } = await start(
      {
        async up(counts, { signal }) {
          await counts.next();
          controller.abort('enough');
          await once(signal, 'abort');
          await collect(counts).then(
            () => outcome.resolve('whole'),
            () => outcome.resolve('cut'),
          );
          return {};
        },
      },
      retry,
    );
    const source = new PassThrough({ objectMode: true });
    source.write({});
    await expect(client.up(source, { signal: controller.signal })).rejects.toBe('enough');
    expect(await outcome).toBe('cut');
  });

  test('one that never answers does not outlast the timeout', async () => {
    const { client } = await start(flaky(0), () => never);
    const source = new PassThrough({ objectMode: true });
    const options = { timeoutMs: 20 };
    for (const call of [
      () => client.one({}, options),
      () => collect(client.both(source, options)),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
    }
    expect(source.destroyed).toBe(true);
  });

  test("a signal of one's own ends one try", async () => {
    const controller = new AbortController();
    const one: Handlers['one'] = async (count, { signal }) => {
      if (controller.signal.aborted) return count;
      setImmediate(() => controller.abort());
      await once(signal, 'abort');
      throw busy();
    };
    const { client } = await start(
      { one },
      (next) => (call) => next({ ...call, signal: controller.signal }).catch(() => next(call)),
    );
    expect(await client.one({ value: 3 })).toEqual({ value: 3 });
  });
});

describe('on a server', () => {
  const user = contextValue<{ id: number }>('user');
  const authenticate: Interceptor = (next) => async (call) => {
    contextOf(call).trailers.set('peer', contextOf(call).call.getPeer());
    const token = call.headers.get('token');
    if (!token) throw new RpcError(status.UNAUTHENTICATED, 'who?');
    user.set(call, { id: Number(token) });
    return next(call);
  };
  const handlers: Handlers = {
    one: (_, context) => ({ value: user.get(context).id }),
    down: (_, context) => [{ value: user.get(context).id }],
  };

  test('an interceptor refuses a call, or hands its handler a value', async () => {
    const { client } = await onServer(handlers, authenticate);
    const calls = [1, 2, 3].map((id) => client.one({}, { headers: { token: `${id}` } }));
    expect(await Promise.all(calls)).toEqual([{ value: 1 }, { value: 2 }, { value: 3 }]);
    expect(await valuesOf(client.down({}, { headers: { token: '4' } }))).toEqual([4]);
    for (const call of [() => client.one({}), () => collect(client.both(counts(1)))]) {
      const error = await call().catch((error) => error);
      expect([error.code, error.metadata.get('peer')]).toEqual([
        16,
        [expect.stringMatching(/^127/)],
      ]);
    }
  });

  test('a value that nothing has set fails the call', async () => {
    const { client, onError } = await onServer(handlers);
    await expect(client.one({})).rejects.toMatchObject({ code: status.UNKNOWN });
    expect(onError.mock.calls[0][0].message).toMatch(/user: no interceptor has set it/);
  });
});

describe('on a client', () => {
  test('a second try has fresh headers, and is not given those of the first twice', async () => {
    const seen: unknown[] = [];
    const { connection } = await serve(Counter, {
      one(count, { metadata }) {
        if (seen.push(['token', 'own', 'via'].flatMap((name) => metadata.get(name))) < 2)
          throw busy();
        return count;
      },
    });
    let token = 0;
    await createClient(Counter, connection, {
      headers: async () => ({ token: `${++token}`, own: `${token}` }),
      interceptors: [
        retry,
        (next) => (call) => (
          call.headers.append('via', 'a'),
          call.headers.set('own', 'b'),
          next(call)
        ),
      ],
    }).one({});
    expect(seen).toEqual([
      ['1', 'b', 'a'],
      ['2', 'b', 'a'],
    ]);
  });

  test('an interceptor can answer for a call that has timed out', async () => {
    const { client } = await onClient(
      { one: never },
      (next) => (call) => next(call).catch((error) => ({ value: error.code })),
    );
    expect(await client.one({}, { timeoutMs: 20 })).toEqual({ value: status.DEADLINE_EXCEEDED });
  });

  test('the source of a call that never starts is closed', async () => {
    const { client } = await onClient({}, retry);
    const source = new PassThrough();
    await expect(client.up(source, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
    expect(source.destroyed).toBe(true);
  });

  test.each<[unknown, RegExp]>([
    [(_options: unknown, next: unknown) => next, /Give those of @grpc\/grpc-js to its Client/],
    [() => {}, /expected an interceptor to give \(call\) => \.\.\., got undefined/],
    [() => async () => {}, /it gave no response/],
    [
      ((next) => (call) => next({ method: call.method } as never)) satisfies Interceptor,
      /or a copy such as/,
    ],
    [() => contextOf, /only a call on a server has a context/],
  ])('a wrong interceptor is refused: %#', async (interceptor, message) => {
    const call = onClient(flaky(0), interceptor as Interceptor).then(({ client }) =>
      client.one({}),
    );
    await expect(call).rejects.toThrow(message);
  });
});
