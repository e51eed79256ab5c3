// What a server does with a request before its handler gets it.
import { ServerInterceptingCall, status, type ServerInterceptor } from '@grpc/grpc-js';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { defineContract, RuntimeTypeModel } from 'protocontract';
import { createClient, RpcError, type CallContext } from 'protocontract/grpc';
import {
  BadRequest,
  clientStreaming,
  defineService,
  duplexStreaming,
  findDetails,
  serverStreaming,
  unary,
  type Interceptor,
} from 'protocontract/service';
import * as v from 'valibot';
import { z } from 'zod';
import { collect } from '../support/streams';
import { deferred, useServers } from './serve';

const serve = useServers();
const caught = (call: Promise<unknown>) => call.catch((error) => error);

let reads = 0;

/** The rules are the server's alone, as if the client were of another language. */
function declare(validate?: object) {
  class Price {
    cents = 0;
  }
  class Bill {
    prices: Price[] = [];
    name?: string;
    check() {
      reads++;
      if (this.name === 'taken') throw new RpcError(status.ALREADY_EXISTS, 'taken');
    }
  }
  defineContract(Price, { validate } as object).add(1, 'cents', 'int32');
  defineContract(Bill)
    .add(1, 'prices', [Price])
    .add(2, 'name', 'string', { mandatory: !!validate })
    .setCallbacks({ afterDeserialization: 'check' });
  return serviceOf(Bill);
}

const serviceOf = <Request extends 'int64' | (new () => object)>(request: Request) =>
  defineService('Demo.Bills', {
    one: unary(request, 'int32'),
    down: serverStreaming(request, 'int32'),
    up: clientStreaming(request, 'int32'),
    both: duplexStreaming(request, 'int32'),
  });

const Bills = declare();
const SCHEMAS = {
  zod: z.object({ cents: z.number().min(0, 'Too low') }),
  valibot: v.object({ cents: v.pipe(v.number(), v.minValue(0, 'Too low')) }),
};

let watchedMessages: unknown[];
beforeEach(() => ([watchedMessages, reads] = [[], 0]));
const watch: ServerInterceptor = (_, call) =>
  new ServerInterceptingCall(call, {
    start: (next) =>
      next({ onReceiveMessage: (message, pass) => (watchedMessages.push(message), pass(message)) }),
  });

describe.each([
  ['a plain server', {}],
  ['a server with an interceptor of @grpc/grpc-js', { interceptors: [watch] }],
])('%s', (_, server) => {
  describe.each(['one', 'down', 'up', 'both'] as const)('%s', (kind) => {
    /** The handlers note each request that they get, and swallow errors. */
    async function start(served = Bills, called: object = Bills, interceptors?: Interceptor[]) {
      const handled: unknown[] = [];
      const one = (bill: unknown) => handled.push(bill);
      const up = async (bills: AsyncIterable<unknown>) => {
        await caught(collect(bills).then((all) => all.forEach(one)));
        return 0;
      };
      async function* both(bills: AsyncIterable<unknown>) {
        yield up(bills);
      }
      const handlers = { one, down: (bill: unknown) => [one(bill)], up, both };
      const { connection, onError } = await serve(served, handlers, { server, interceptors });
      const method = createClient(called as never, connection)[kind] as (
        ...all: unknown[]
      ) => never;
      const { requestStream, responseStream } = Bills.methods[kind];
      const call = (request: unknown, options?: object) => {
        const result = method(requestStream ? [request] : request, options);
        return caught(responseStream ? collect(result) : result);
      };
      return { call, handled, onError };
    }

    test.each(Object.entries(SCHEMAS))('a broken rule of %s is a BadRequest', async (_, schema) => {
      const { call, handled, onError } = await start(declare(schema));
      const error = await call({ prices: [{ cents: 1 }, { cents: -1 }] });
      expect(error.code).toBe(status.INVALID_ARGUMENT);
      const [{ fieldViolations }] = findDetails(error, BadRequest);
      expect(fieldViolations.map(({ field }) => field).sort()).toEqual(['name', 'prices[1].cents']);
      expect(fieldViolations).toContainEqual(expect.objectContaining({ description: 'Too low' }));
      expect([handled, watchedMessages, onError.mock.calls]).toEqual([[], [], []]);
      await call({ name: 'a' });
      expect(handled).toEqual([{ name: 'a', prices: [] }]);
      expect(watchedMessages).toEqual('interceptors' in server ? handled : []);
    });

    test("a callback's RpcError keeps its status", async () => {
      const { call, onError } = await start();
      expect(await call({ name: 'taken' })).toMatchObject({ code: 6, details: 'taken' });
      expect(onError).not.toHaveBeenCalled();
    });

    test('interceptors come before the answer to a request that cannot be read', async () => {
      let seen = 0;
      const authenticate: Interceptor = (next) => async (call) => {
        seen++;
        if (!call.headers.has('token')) throw new RpcError(status.UNAUTHENTICATED, 'who?');
        return next(call);
      };
      const { call, handled } = await start(Bills, serviceOf('int64'), [authenticate]);
      expect(await call(1n)).toMatchObject({ code: status.UNAUTHENTICATED });
      expect(await call(1n, { headers: { token: 'a' } })).toMatchObject({ code: status.INTERNAL });
      expect([seen, handled]).toEqual([2, []]);
    });
  });

  test('no request of a stream is decoded before the handler asks for it', async () => {
    const counts: number[] = [];
    const { client } = await serve(
      Bills,
      {
        one: () => 0,
        async up(bills) {
          while (!(await bills.next()).done) counts.push(await client.one({}).then(() => reads));
          return 0;
        },
      },
      { server },
    );
    await client.up([{}, {}, {}]);
    expect(counts).toEqual([2, 4, 6]);
  });

  describe('the budget', () => {
    // One of these fits, and two do not.
    const large = { name: 'x'.repeat(6000) };
    const refused = { code: status.RESOURCE_EXHAUSTED };
    const options = { server, memoryBudget: 10_000 };

    test.each(['answered', 'failed', 'cancelled', 'timed out'])(
      'is shared by all servers, and comes back when a call is %s',
      async (how) => {
        const [started, release] = [deferred<CallContext>(), deferred()];
        const one = async (_: unknown, context: CallContext) => {
          started.resolve(context);
          await release;
          if (how === 'failed') throw new Error('failed');
          return 1;
        };
        const { client } = await serve(Bills, { one }, options);
        const other = await serve(Bills, { one: () => 2 }, options);
        await other.client.one({});
        const controller = new AbortController();
        const timeoutMs = how === 'timed out' ? 400 : undefined;
        const first = caught(client.one(large, { signal: controller.signal, timeoutMs }));
        const { signal } = await started;
        const ended = once(signal, 'abort');
        if (!timeoutMs) await expect(other.client.one(large)).rejects.toMatchObject(refused);
        expect(await other.client.one({})).toBe(2);
        if (how === 'cancelled') controller.abort();
        else if (!timeoutMs) release.resolve();
        await Promise.all([first, ended]);
        expect(await other.client.one(large)).toBe(2);
      },
    );

    test('counts an item of a stream until the next is asked for', async () => {
      const { client } = await serve(
        Bills,
        {
          one: () => 0,
          async *both(bills) {
            while (!(await bills.next()).done) yield (await caught(client.one(large))).code;
          },
        },
        options,
      );
      const bills = new PassThrough({ objectMode: true });
      const codes = client.both(bills);
      for (const bill of [large, large]) {
        bills.write(bill);
        expect((await codes.next()).value).toBe(status.RESOURCE_EXHAUSTED);
        expect(await client.one(large)).toBe(0);
      }
      await codes.return?.();
    });

    test.each(['generated', 'composed'] as const)(
      'counts objects, not bytes: %s',
      async (compile) => {
        const model = RuntimeTypeModel.create({ compile });
        const { client } = await serve(Bills, { one: () => 0 }, { ...options, model });
        await expect(client.one({ prices: Array(1000).fill({}) })).rejects.toMatchObject(refused);
      },
    );
  });
});

test('of very many issues, the first are listed, within what any client takes', async () => {
  const { connection } = await serve(declare(SCHEMAS.zod), {});
  const request = { name: 'a', prices: Array(2000).fill({ cents: -1 }) };
  const error = await caught(createClient(Bills, connection).one(request));
  expect(error.details).toBe('The request is not valid. prices[0].cents: Too low (and 1999 more)');
  expect(findDetails(error, BadRequest)[0].fieldViolations[99].field).toBe('prices[99].cents');
  expect(JSON.stringify(error.metadata.toHttp2Headers()).length).toBeLessThan(8000);
});
