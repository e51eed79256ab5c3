import { InterceptingCall, status } from '@grpc/grpc-js';
import { EventEmitter, on, once } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { RpcError } from 'protocontract/grpc';
import { clientStreaming, defineService } from 'protocontract/service';
import { describeBackEnds } from '../support/back-ends';
import { collect } from '../support/streams';
import { Counter } from './counter';
import { deferred, useServers } from './serve';

const serve = useServers();
const ONE_TO_40 = Array.from({ length: 40 }, (_, index) => index + 1);
const valuesOf = async (counts: AsyncIterable<{ value: number }>) =>
  (await collect(counts)).map(({ value }) => value);

function* reused() {
  const count = { value: 0 };
  while (count.value++ < 40) yield count;
}

describeBackEnds('a source that reuses what it yields', (createModel) => {
  test('an object, in each direction', async () => {
    const handlers = { down: reused, both: <T>(counts: T) => counts };
    const { client } = await serve(Counter, handlers, { model: createModel() });
    expect(await valuesOf(client.down({}))).toEqual(ONE_TO_40);
    expect(await valuesOf(client.both(reused()))).toEqual(ONE_TO_40);
  });

  test('a buffer, in each direction', async () => {
    function* chunks() {
      const buffer = Buffer.alloc(50_000);
      for (const value of ONE_TO_40) yield buffer.fill(value);
    }
    const expected = Buffer.concat(ONE_TO_40.map((value) => Buffer.alloc(50_000, value)));
    const isWhole = async (parts: AsyncIterable<Uint8Array>) =>
      Buffer.concat(await collect(parts)).equals(expected);
    const Files = defineService('Files', {
      ...Counter.methods,
      put: clientStreaming('bytes', 'bool'),
    });
    const handlers = { put: isWhole, download: chunks };
    const { client } = await serve(Files, handlers, { model: createModel() });
    expect(await client.put(chunks())).toBe(true);
    expect(await isWhole(client.download({}))).toBe(true);
  });
});

test('an interceptor sees the messages themselves, and may hold them back', async () => {
  const { client } = await serve(Counter, { both: (counts) => counts });
  const seen: number[] = [];
  const counts = client.both(reused(), {
    interceptors: [
      (options, next) =>
        new InterceptingCall(next(options), {
          sendMessage: (count, pass) =>
            void setImmediate(seen.push(count.value)).then(() => pass(count)),
        }),
    ],
  });
  expect(await valuesOf(counts)).toEqual(ONE_TO_40);
  expect(seen).toEqual(ONE_TO_40);
});

type Idle = () => { source: AsyncIterable<object>; closed: Promise<unknown> };

/** Each has one message and then waits for ever. */
const IDLE: Record<string, Idle> = {
  'a PassThrough'() {
    const source = new PassThrough({ objectMode: true });
    source.write({ value: 1 });
    return { source, closed: new Promise((done) => source.on('close', done)) };
  },
  'a web stream'() {
    const closed = deferred();
    const source = new ReadableStream<object>({
      start: (controller) => controller.enqueue({ value: 1 }),
      cancel: () => closed.resolve(),
    });
    return { source, closed };
  },
  'an iterator of events'() {
    const emitter = new EventEmitter();
    const source = on(emitter, 'count');
    emitter.emit('count');
    const next = source.next.bind(source);
    source.next = async () => ({ ...(await next()), value: { value: 1 } });
    return { source, closed: once(emitter, 'removeListener') };
  },
};

describe.each(Object.entries(IDLE))('%s that is idle is closed', (_, createIdle) => {
  test('on the server, when the client leaves', async () => {
    const { source, closed } = createIdle();
    const { client, onError } = await serve(Counter, { down: () => source });
    for await (const { value } of client.down({})) if (value === 1) break;
    await closed;
    expect(onError).not.toHaveBeenCalled();
  });

  test('on the client, when the call fails', async () => {
    const { source, closed } = createIdle();
    const { client } = await serve(Counter, {
      async up(counts) {
        await counts.next();
        throw new RpcError(status.ABORTED, 'no');
      },
    });
    await expect(client.up(source)).rejects.toMatchObject({ details: 'no' });
    await closed;
  });

  test('on the client, when the call is aborted', async () => {
    const { source, closed } = createIdle();
    const { client } = await serve(Counter, { both: (counts) => counts });
    const controller = new AbortController();
    const counts = client.both(source, { signal: controller.signal });
    await counts.next();
    controller.abort('enough');
    await closed;
    await expect(counts.next()).rejects.toBe('enough');
  });

  test('on the client, when the call never starts', async () => {
    const { source, closed } = createIdle();
    const { client } = await serve(Counter, {});
    await expect(client.up(source, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
    await closed;
  });
});

test('an idle call that a handler passes on is cancelled with its own', async () => {
  const { source, closed } = IDLE['a PassThrough']();
  const upstream = await serve(Counter, { down: () => source });
  const { client, onError } = await serve(Counter, {
    down: (count) => upstream.client.down(count),
  });
  for await (const { value } of client.down({})) if (value === 1) break;
  await closed;
  expect(onError).not.toHaveBeenCalled();
});

test('a source that fails to close does not change the outcome', async () => {
  const { client } = await serve(Counter, { up: () => ({ value: 7 }) });
  const iterator = {
    next: () => new Promise<never>(() => {}),
    return: jest.fn(() => Promise.reject(new Error('stuck'))),
  };
  expect(await client.up({ [Symbol.asyncIterator]: () => iterator })).toEqual({ value: 7 });
  await setImmediate();
  expect(iterator.return).toHaveBeenCalledTimes(1);
});

test.each([[{ value: 1 }], ['text'], [Buffer.of(1)], [undefined]])(
  '%p is no source',
  async (source) => {
    const { client, onError } = await serve(Counter, {
      up: (counts) => collect(counts).then(() => ({})),
      down: () => source as never,
    });
    const message = /Expected an array, a generator or a stream of messages, got/;
    await expect(client.up(source as never)).rejects.toThrow(message);
    await expect(collect(client.down({}))).rejects.toMatchObject({ code: status.UNKNOWN });
    expect(onError.mock.calls[0][0].message).toMatch(message);
  },
);

test("a handler's signal has aborted even if it is first read after the call", async () => {
  const contexts: { signal: AbortSignal }[] = [];
  const { client } = await serve(Counter, {
    one: (count, context) => (contexts.push(context), count),
  });
  // The server has seen the end of the first call by the time it answers the second.
  await client.one({});
  await client.one({});
  expect({ ...contexts[0] }.signal.aborted).toBe(true);
});
