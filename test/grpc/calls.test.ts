import { Metadata, Server, status, type Client } from '@grpc/grpc-js';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  addService,
  createClient,
  RpcError,
  type CallContext,
  type CallOptions,
  type ServiceClient,
  type ServiceHandlers,
} from 'protocontract/grpc';
import { describeBackEnds } from '../support/back-ends';
import { collect } from '../support/streams';
import { defineLedger, ledgerHandlers, Refund, type Ledger } from './ledger';
import { testLedgerCalls } from './ledger-calls';
import { connect, listen } from './loopback';

function deferred<T = void>() {
  let resolve!: (value: T) => void;
  return Object.assign(new Promise<T>((done) => (resolve = done)), { resolve });
}

const metadataOf = (key: string, value: string) => Metadata.fromHttp2Headers({ [key]: value });

/** Handlers for the four kinds that all do the same, after reading their requests. */
function everyKind(act: (context: CallContext) => unknown): Partial<ServiceHandlers<Ledger>> {
  const answer = async (context: CallContext) => (await act(context), {});
  return {
    ping: (_, context) => answer(context),
    sum: (payments, context) => collect(payments).then(() => answer(context)),
    async *split(_, context) {
      yield answer(context);
    },
    async *runningTotals(payments, context) {
      await collect(payments);
      yield answer(context);
    },
  };
}

const KINDS: [string, (ledger: ServiceClient<Ledger>, options?: CallOptions) => Promise<object>][] =
  [
    ['unary', (ledger, options) => ledger.ping({}, options)],
    ['server streaming', (ledger, options) => collect(ledger.split({}, options))],
    ['client streaming', (ledger, options) => ledger.sum([{}], options)],
    ['duplex streaming', (ledger, options) => collect(ledger.runningTotals([{}], options))],
  ];

describeBackEnds('gRPC calls', (createModel) => {
  const service = defineLedger(createModel());
  const onError = jest.fn();
  let server: Server;
  let connection: Client;
  let ledger: ServiceClient<Ledger>;

  function serve(handlers: Partial<ServiceHandlers<Ledger>>) {
    server.removeService(service.definition);
    addService(server, service, { ...ledgerHandlers, ...handlers }, { onError });
  }

  beforeEach(async () => {
    onError.mockClear();
    server = new Server();
    serve({});
    connection = connect(await listen(server));
    ledger = createClient(service, connection);
  });

  afterEach(() => {
    connection.close();
    server.forceShutdown();
  });

  testLedgerCalls(() => ledger);

  describe.each(KINDS)('%s', (_, call) => {
    test('headers and trailers go both ways', async () => {
      serve(
        everyKind(({ metadata, trailers, call }) => {
          call.sendMetadata(metadataOf('first', `${metadata.get('word')} 1`));
          trailers.set('last', `${metadata.get('word')} 2`);
        }),
      );
      const seen: unknown[] = [];
      await call(ledger, {
        metadata: metadataOf('word', 'hi'),
        onHeaders: (headers) => seen.push(...headers.get('first')),
        onTrailers: (trailers) => seen.push(...trailers.get('last')),
      });
      expect(seen).toEqual(['hi 1', 'hi 2']);
    });

    test('an RpcError is the status', async () => {
      serve(
        everyKind(({ trailers }) => {
          trailers.set('a', '1');
          throw new RpcError(status.NOT_FOUND, 'gone', metadataOf('b', '2'));
        }),
      );
      const error = await call(ledger).catch((error) => error);
      expect(error).toMatchObject({ code: status.NOT_FOUND, details: 'gone' });
      expect(error.metadata.getMap()).toMatchObject({ a: '1', b: '2' });
      expect(onError).not.toHaveBeenCalled();
    });

    test('any other error stays on the server', async () => {
      const secret = Object.assign(new Error('secret'), { code: 5 });
      serve(everyKind(() => Promise.reject(secret)));
      await expect(call(ledger)).rejects.toMatchObject({
        code: status.UNKNOWN,
        details: 'The handler failed',
      });
      expect(onError.mock.calls).toEqual([[secret, expect.stringMatching('^/Bank.Ledger/')]]);
    });

    test('a signal cancels the call, and the handler hears of it', async () => {
      const controller = new AbortController();
      const stopped = deferred();
      serve(
        everyKind(async ({ signal }) => {
          controller.abort('enough');
          await sleep(60_000, null, { signal }).finally(stopped.resolve);
        }),
      );
      await expect(call(ledger, { signal: controller.signal })).rejects.toBe('enough');
      await stopped;
      await sleep(0);
      expect(onError).not.toHaveBeenCalled();
    });

    test('a signal that is already aborted', async () => {
      await expect(call(ledger, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
    });

    test('a deadline', async () => {
      serve(everyKind(({ signal }) => once(signal, 'abort')));
      await expect(call(ledger, { deadline: Date.now() + 50 })).rejects.toMatchObject({
        code: status.DEADLINE_EXCEEDED,
      });
    });
  });

  test('responses sent before an error reach a slow reader', async () => {
    serve({
      *split() {
        for (let i = 0; i < 5; i++) yield {};
        throw new RpcError(status.ABORTED, 'halfway');
      },
    });
    let count = 0;
    const read = async () => {
      for await (const part of ledger.split({})) count += await sleep(20, part ? 1 : 0);
    };
    await expect(read()).rejects.toMatchObject({ details: 'halfway' });
    expect(count).toBe(5);
  });

  test('a stream waits for its reader, and ends when the loop is left', async () => {
    const closed = deferred();
    const large = Object.assign(new Refund(), { reason: 'x'.repeat(100_000) });
    let sent = 0;
    serve({
      *split() {
        try {
          for (; sent < 2000; sent++) yield large;
        } finally {
          closed.resolve();
        }
      },
    });
    const parts = ledger.split({});
    await parts.next();
    await sleep(100);
    await parts.return?.();
    await closed;
    expect(sent).toBeLessThan(500);
    expect(onError).not.toHaveBeenCalled();
  });

  test('an early answer closes an endless source of requests', async () => {
    const closed = deferred();
    function* endless() {
      try {
        for (;;) yield {};
      } finally {
        closed.resolve();
      }
    }
    serve({ sum: async (payments) => (await payments.next(), { count: 1 }) });
    expect((await ledger.sum(endless())).count).toBe(1);
    await closed;
  });

  test.each(['sum', 'runningTotals'] as const)(
    'a source that throws fails %s, and the handler does not take it for complete',
    async (method) => {
      const started = deferred();
      const outcome = deferred<string>();
      const read = async (payments: AsyncIterableIterator<object>) => {
        await payments.next();
        started.resolve();
        await collect(payments).then(
          () => outcome.resolve('complete'),
          () => outcome.resolve('interrupted'),
        );
        return {};
      };
      serve({
        sum: read,
        async *runningTotals(payments) {
          yield read(payments);
        },
      });
      const failure = new Error('no more');
      async function* failing() {
        yield {};
        await started;
        throw failure;
      }
      const result = ledger[method](failing());
      await expect('then' in result ? result : collect(result)).rejects.toBe(failure);
      expect(await outcome).toBe('interrupted');
    },
  );

  test('a value that does not fit fails the call, with its path', async () => {
    const internal = (path: string) => ({
      code: status.INTERNAL,
      details: expect.stringContaining(path),
    });
    await expect(ledger.reverse({ id: 'x' })).rejects.toMatchObject(internal('Payment.id'));
    await expect(ledger.sum([{}, { id: 'x' }])).rejects.toMatchObject(internal('Payment.id'));
    serve({ sum: () => ({ count: 0.5 }), split: () => [{ id: 'x' }] });
    await expect(ledger.sum([])).rejects.toMatchObject({ code: status.INTERNAL });
    await expect(collect(ledger.split({}))).rejects.toMatchObject({ code: status.INTERNAL });
    expect(onError.mock.calls).toMatchObject([
      [{ path: 'Total.count' }, '/Bank.Ledger/Sum'],
      [{ path: 'Payment.id' }, '/Bank.Ledger/Split'],
    ]);
  });

  test('a malformed request fails only its call', async () => {
    const same = (bytes: Buffer) => bytes;
    const error = await new Promise((done) =>
      connection.makeUnaryRequest('/Bank.Ledger/Reverse', same, same, Buffer.of(0x0a, 9), done),
    );
    expect(error).toMatchObject({ code: status.INTERNAL });
    expect(onError.mock.calls).toMatchObject([[{ code: 'TRUNCATED' }, '/Bank.Ledger/Reverse']]);
    expect(await ledger.ping({})).toEqual({});
  });
});
