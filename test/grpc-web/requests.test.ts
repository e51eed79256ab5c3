import { getEventListeners } from 'node:events';
import { ModelError, Serializer } from 'protocontract';
import {
  createClient,
  createClientWithModel,
  status,
  type CallOptions,
  type ClientOptions,
} from 'protocontract/grpc-web';
import { Counter } from '../grpc/counter';
import { toHex } from '../support/bytes';
import { collect } from '../support/streams';
import { clientOf, message, OK, replyOf } from './replies';

const ONE = message('08 01');
const never = () => new Promise<never>(() => {});

function recording(options?: Partial<ClientOptions>, reply = () => replyOf([ONE, OK])) {
  const sent: (RequestInit & { url: string; headers: Headers })[] = [];
  const client = clientOf((url, init) => (sent.push({ url, ...init } as never), reply()), options);
  return { client, sent };
}

afterEach(() => jest.useRealTimers());

test('a request is one frame, posted to the path of its method', async () => {
  const { client, sent } = recording({ credentials: 'include' });
  await client.one({ value: 150 });
  expect(sent).toMatchObject([
    { url: '/api/Demo.Counter/One', method: 'POST', credentials: 'include' },
  ]);
  expect(toHex(sent[0].body as Uint8Array)).toBe('00 00 00 00 03 08 96 01');
  expect(Object.fromEntries(sent[0].headers)).toEqual({
    accept: 'application/grpc-web+proto',
    'content-type': 'application/grpc-web+proto',
    'x-grpc-web': '1',
  });
});

test.each([
  ['', '/Demo.Counter/Ping'],
  ['/', '/Demo.Counter/Ping'],
  ['http://127.0.0.1/a/', 'http://127.0.0.1/a/Demo.Counter/Ping'],
  [new URL('http://127.0.0.1:8'), 'http://127.0.0.1:8/Demo.Counter/Ping'],
])('the base %s', async (baseUrl, url) => {
  const { client, sent } = recording({ baseUrl });
  await client.ping();
  expect(sent[0].url).toBe(url);
});

test("headers are computed for each call, and the call's own come last", async () => {
  let count = 0;
  const { client, sent } = recording({
    headers: async (path) => ({ token: `${++count} ${path}`, a: '1' }),
  });
  await client.one({});
  await client.one({}, { headers: [['A', '2']] });
  expect(sent.map(({ headers }) => [headers.get('token'), headers.get('a')])).toEqual([
    ['1 /Demo.Counter/One', '1'],
    ['2 /Demo.Counter/One', '2'],
  ]);
});

test('a request that changes while its headers are computed is sent as it was', async () => {
  const { client, sent } = recording({ headers: async () => ({}) });
  const request = { value: 1 };
  const first = client.one(request);
  request.value = 2;
  await first;
  expect(toHex(sent[0].body as Uint8Array)).toBe('00 00 00 00 02 08 01');
});

test('a request that does not fit is not sent', async () => {
  const { client, sent } = recording();
  await expect(client.one({ value: 0.5 })).rejects.toMatchObject({
    code: status.INTERNAL,
    cause: { path: 'Count.value' },
  });
  expect(sent).toEqual([]);
});

test.each(['headers', 'onHeaders', 'onTrailers'])(
  'an error of %s fails the call',
  async (option) => {
    const broken = new Error('broken');
    const call = recording().client.one({}, { [option]: () => Promise.reject(broken) });
    await expect(call).rejects.toBe(broken);
  },
);

test.each([
  [1500, '1500m'],
  [99_999_999, '99999999m'],
  [100_000_000, '100000S'],
  [2e9, '2000000S'],
  [3e9, null],
  [1e12, null],
  [Infinity, null],
])('a deadline in %d ms is sent as %s, and leaves no timer', async (delay, timeout) => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
  const { client, sent } = recording();
  await client.one({}, { deadline: Date.now() + delay });
  expect(sent[0].headers.get('grpc-timeout')).toBe(timeout);
  expect(jest.getTimerCount()).toBe(0);
});

describe.each<[string, (options: CallOptions) => Promise<unknown>]>([
  ['a token', (options) => recording({ headers: never }).client.one({}, options)],
  ['the reply', (options) => clientOf(never).one({}, options)],
  ['a message', (options) => collect(clientOf(() => replyOf([ONE], {}, false)).down({}, options))],
])('while waiting for %s', (_, call) => {
  test('a deadline ends the call', async () => {
    const deadline = new Date(Date.now() + 10);
    await expect(call({ deadline })).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
  });

  test('a signal ends the call', async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort('enough'), 5);
    await expect(call({ signal: controller.signal })).rejects.toBe('enough');
  });
});

test('a call that is over before it starts is not sent', async () => {
  const { client, sent } = recording();
  await expect(client.one({}, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
  await expect(client.one({}, { deadline: 0 })).rejects.toMatchObject({ code: 4 });
  expect(sent).toEqual([]);
});

test.each([1, 2])('an abort after the whole reply came, with %i of 2 read', async (read) => {
  const controller = new AbortController();
  const client = clientOf(() => replyOf([Buffer.concat([ONE, ONE, OK])]));
  const counts = client.down({}, { signal: controller.signal });
  for (let i = 0; i < read; i++) await counts.next();
  controller.abort('enough');
  await expect(counts.next()).rejects.toBe('enough');
});

test('a stream starts when it is read, and can be left while it is idle', async () => {
  const { signal } = new AbortController();
  const { client, sent } = recording({}, () => replyOf([ONE], {}, false));
  const counts = client.down({}, { signal });
  expect(sent).toEqual([]);
  await counts.next();
  const pending = counts.next();
  await counts.return?.();
  expect(await pending).toEqual({ done: true });
  expect(sent[0].signal?.aborted).toBe(true);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

const create = (options: object) => () => createClient(Counter, { baseUrl: '', ...options });
const call = (options: object) => () => recording().client.one({}, options);

test.each([
  [
    () => (recording().client.up as never as () => void)(),
    /Counter.up: gRPC-Web cannot stream requests/,
  ],
  [
    () => (recording().client.both as never as () => void)(),
    /Counter.both: gRPC-Web cannot stream/,
  ],
  [() => createClient(Counter, '/api' as never), /expected an object of options, got "\/api"/],
  [() => createClient(undefined as never, { baseUrl: '' }), /expected the result of defineService/],
  [
    () => createClientWithModel(Counter, undefined as never, { baseUrl: '' }),
    /expected model to be/,
  ],
  [() => createClientWithModel(Counter, Serializer, {} as never), /baseUrl is missing/],
  [create({ model: Serializer }), /for a model, call createClientWithModel/],
  [create({ baseUrl: 'localhost:5000' }), /expected baseUrl to be a URL such as/],
  [create({ baseUrl: '/api?key=1' }), /with no query/],
  [create({ maxMessageSize: NaN }), /expected maxMessageSize to be a positive number/],
  [call({ metadata: {} }), /Counter.one: there is no option "metadata"/],
  [call({ deadline: '5s' }), /expected deadline to be a Date or a number/],
  [call({ deadline: new Date(NaN) }), /expected deadline to be/],
  [call({ signal: new AbortController() }), /expected signal to be an AbortSignal/],
])('a wrong call is refused: %#', async (act, text) => {
  const result = (async () => act())();
  await expect(result).rejects.toThrow(ModelError);
  await expect(result).rejects.toThrow(text);
});
