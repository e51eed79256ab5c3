// test/grpc/interceptors.test.ts has the rules that all transports share.
import { status, type Interceptor } from 'protocontract/grpc-web';
import { toHex } from '../support/bytes';
import { collect } from '../support/streams';
import { clientOf, message, OK, replyOf, trailers } from './replies';

const ONE = message('08 01');
const REFUSED = trailers('grpc-status: 16');
const retry: Interceptor = (next) => (call) => next(call).catch(() => next(call));
const never = () => new Promise<never>(() => {});

afterEach(() => jest.useRealTimers());

describe.each<[string, () => Response]>([
  ['the body', () => replyOf([REFUSED])],
  ['the headers', () => replyOf([], { 'grpc-status': '16' })],
  ['HTTP', () => new Response('', { status: 401 })],
])('a retry after a status in %s', (_, refusal) => {
  function start() {
    let token = 0;
    const answer = (_: string, init: RequestInit) =>
      new Headers(init.headers).get('token') === '2' ? replyOf([ONE, OK]) : refusal();
    return clientOf(answer, { headers: () => ({ token: `${++token}` }), interceptors: [retry] });
  }

  test('of a unary call', async () => expect(await start().one({})).toEqual({ value: 1 }));
  test('of a stream', async () => expect(await collect(start().down({}))).toEqual([{ value: 1 }]));
});

test('a stream that fails after a message is not tried again', async () => {
  const fetch = jest.fn(() => replyOf([ONE, REFUSED]));
  await expect(collect(clientOf(fetch, { interceptors: [retry] }).down({}))).rejects.toMatchObject({
    code: 16,
  });
  expect(fetch).toHaveBeenCalledTimes(1);
});

test("an interceptor sees and changes the request and the client's headers", async () => {
  const fetch = jest.fn<Response, [string, RequestInit]>(() => replyOf([ONE, OK]));
  const change: Interceptor = (next) => (call) => {
    call.headers.set('b', `${call.headers.get('a')} ${call.headers.get('b')}`);
    call.headers.delete('a');
    return next({ ...call, request: { value: 9 } });
  };
  await clientOf(fetch, { headers: { a: '1' }, interceptors: [change] }).one(
    {},
    { headers: { b: '2' } },
  );
  const { headers, body } = fetch.mock.calls[0][1];
  expect(['a', 'b'].map((name) => new Headers(headers).get(name))).toEqual([null, '1 2']);
  expect(toHex(body as Uint8Array)).toBe('00 00 00 00 02 08 09');
});

describe.each([[[]], [[retry]]])('with the interceptors %p', (interceptors) => {
  test.each([
    [{}, '1000m'],
    [{ timeoutMs: 2000 }, '2000m'],
    [{ timeoutMs: Infinity }, null],
    [{ deadline: 3000 }, '1000m'],
    [{ timeoutMs: 4000, deadline: 3000 }, '3000m'],
  ])(
    "%p against the client's timeout is sent as %s, and leaves no timer",
    async (options, timeout) => {
      jest.useFakeTimers({ now: 0, doNotFake: ['nextTick', 'queueMicrotask'] });
      const fetch = jest.fn<Response, [string, RequestInit]>(() => replyOf([ONE, OK]));
      await clientOf(fetch, { timeoutMs: 1000, interceptors }).one({}, options);
      expect(new Headers(fetch.mock.calls[0][1].headers).get('grpc-timeout')).toBe(timeout);
      expect(jest.getTimerCount()).toBe(0);
    },
  );

  test('a timeout is for all tries together', async () => {
    const fetch = jest.fn(never);
    const call = clientOf(fetch, { timeoutMs: 200, interceptors }).one({});
    await expect(call).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
    expect(fetch).toHaveBeenCalledTimes(1);
  });
});
