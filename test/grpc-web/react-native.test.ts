// React Native takes its fetch classes and its AbortController from these two packages.
import { AbortController } from 'abort-controller';
import { createRequire } from 'node:module';
import { status, type Interceptor } from 'protocontract/grpc-web';
import { collect } from '../support/streams';
import { clientOf, message, OK, trailers, TYPE } from './replies';

const polyfill = createRequire(__filename)('whatwg-fetch') as Pick<
  typeof globalThis,
  'Headers' | 'Response'
>;
const native = { Headers, AbortController: globalThis.AbortController };
beforeAll(() => Object.assign(globalThis, { Headers: polyfill.Headers, AbortController }));
afterAll(() => Object.assign(globalThis, native));

const replyOf = (...frames: Uint8Array[]) =>
  new polyfill.Response(Uint8Array.from(Buffer.concat(frames)), { headers: TYPE });
const never = () => new Promise<never>(() => {});
const pass: Interceptor = (next) => (call) => next(call);

describe.each([[[]], [[pass]]])('with the interceptors %p', (interceptors) => {
  test('a status with a space before it', async () => {
    const client = clientOf(() => replyOf(message('08 01'), OK), { interceptors });
    expect([await client.one({}), await collect(client.down({}))]).toEqual([
      { value: 1 },
      [{ value: 1 }],
    ]);
    const failing = clientOf(() => replyOf(trailers('grpc-status: 5\r\ngrpc-message: gone\r\n')), {
      interceptors,
    });
    await expect(failing.one({})).rejects.toMatchObject({ code: 5, details: 'gone' });
  });

  test('a deadline gives its status, and aborts the fetch', async () => {
    const fetch = jest.fn<Promise<never>, [string, RequestInit]>(never);
    const call = clientOf(fetch, { interceptors }).one({}, { timeoutMs: 200 });
    await expect(call).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
    expect(fetch.mock.calls[0][1].signal?.aborted).toBe(true);
  });

  test('a signal with no reason gives an AbortError', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal as AbortSignal };
    const client = clientOf(() => (controller.abort(), never()), { interceptors });
    await expect(client.one({}, options)).rejects.toMatchObject({ name: 'AbortError' });
    await expect(collect(client.down({}, options))).rejects.toMatchObject({ name: 'AbortError' });
  });
});
