// One table of scenarios, for each kind of call, on both transports, under options that do nothing.
import { Client, credentials, InterceptingCall, Metadata, Server, status } from '@grpc/grpc-js';
import { getEventListeners, once } from 'node:events';
import { createReadStream } from 'node:fs';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { defineContract } from 'protocontract';
import { addService, createClient, RpcError, type CallContext } from 'protocontract/grpc';
import { createClient as createWebClient } from 'protocontract/grpc-web';
import {
  clientStreaming,
  defineService,
  duplexStreaming,
  serverStreaming,
  unary,
  type Interceptor,
} from 'protocontract/service';
import { from, lastValueFrom, toArray } from 'rxjs';
import { collect } from '../support/streams';
import { connect, listen } from './loopback';
import { deferred } from './serve';
import { webProxy } from './web-proxy';

let [writes, reads] = [0, 0];

class Question {
  ids: number[] = [];
  limit = 10;
  written() {
    writes++;
  }
}
defineContract(Question)
  .add(1, 'ids', ['int32'])
  .add(2, 'limit', 'int32')
  .setCallbacks({ beforeSerialization: 'written' });

class Answer {
  id = 0;
  read() {
    reads++;
  }
}
defineContract(Answer).add(1, 'id', 'int32').setCallbacks({ afterDeserialization: 'read' });

const Desk = defineService('Demo.Desk', {
  one: unary(Question, Answer),
  down: serverStreaming(Question, Answer),
  up: clientStreaming(Question, Answer),
  both: duplexStreaming(Question, Answer),
});

/** What the server does in the running scenario. A method with one response gives the first id. */
let act: (question: Question, context: CallContext) => Iterable<number> | AsyncIterable<number>;
let handled = 0;

async function* down(question: Question, context: CallContext) {
  handled++;
  for await (const id of act(question, context)) yield { id };
}
async function* both(questions: AsyncIterable<Question>, context: CallContext) {
  yield* down((await collect(questions))[0], context);
}
const first = async (answers: AsyncIterable<{ id: number }>) => (await collect(answers))[0];

const server = new Server();
let connection: Client;
let watched: Client;
beforeAll(async () => {
  const handlers = {
    down,
    both,
    one: (...call: Parameters<typeof down>) => first(down(...call)),
    up: (...call: Parameters<typeof both>) => first(both(...call)),
  };
  addService(server, Desk, handlers, { onError() {} });
  const address = await listen(server);
  connection = connect(address);
  watched = new Client(address, credentials.createInsecure(), {
    channelOverride: connection.getChannel(),
    interceptors: [(options, next) => new InterceptingCall(next(options))],
  });
});
afterAll(() => (connection.close(), server.forceShutdown()));
beforeEach(() => {
  [writes, reads, handled] = [0, 0, 0];
  act = ({ ids }) => ids;
});

const idle: Interceptor = (next) => async (call) => (await setImmediate(), next(call));

const SETUPS = Object.entries({
  'no headers': undefined,
  'an object of headers': { a: 'b' },
  'a function for headers': () => ({ a: 'b' }),
  'an async function for headers': () => setImmediate({ a: 'b' }),
}).flatMap(([name, headers]) => [
  [name, { headers, interceptors: [] }] as const,
  [`${name} and an idle interceptor`, { headers, interceptors: [idle] }] as const,
]);

const TRANSPORTS = {
  Node: (options: object) => createClient(Desk, connection, options),
  'gRPC-Web': (options: object) =>
    createWebClient(Desk, { baseUrl: '', fetch: webProxy(connection), ...options }),
};

const WAYS = [
  ...(['one', 'down', 'up', 'both'] as const).map((kind) => ['Node', kind] as const),
  ...(['one', 'down'] as const).map((kind) => ['gRPC-Web', kind] as const),
];

const never = () => new Promise<never>(() => {});
const caught = (call: Promise<unknown>) => call.catch((error) => error);

describe.each(WAYS)('%s, %s', (transport, kind) => {
  const { requestStream, responseStream } = Desk.methods[kind];

  describe.each(SETUPS)('with %s', (_, setup) => {
    /** Makes the call with the input as it is. The interceptors come after the idle one. */
    function send(input: unknown, options?: object, ...interceptors: Interceptor[]) {
      const all = { ...setup, interceptors: [...setup.interceptors, ...interceptors] };
      return (TRANSPORTS[transport](all)[kind] as (...call: unknown[]) => never)(input, options);
    }
    const make = (question: object, options?: object, ...interceptors: Interceptor[]) =>
      send(requestStream ? [question] : question, options, ...interceptors);
    const idsOf = async (result: AsyncIterable<Answer> | Promise<Answer>) =>
      ('then' in result ? [await result] : await collect(result)).map(({ id }) => id);
    const ask = (...call: Parameters<typeof make>) => idsOf(make(...call));
    const questionOf = (request: unknown) => [request].flat()[0] as Question;

    test('a request and its headers are taken when the call is made, and written once', async () => {
      act = ({ ids }, { metadata }) => [ids[0] + Number(metadata.get('n'))];
      const question = Object.assign(new Question(), { ids: [0] });
      const headers = { n: '' };
      const calls = [1, 2, 3].map((id) => {
        question.ids[0] = id;
        headers.n = `${id * 10}`;
        return make(question, { headers });
      });
      expect(await Promise.all(calls.map(idsOf))).toEqual([[11], [22], [33]]);
      expect(writes).toBe(3);
    });

    test('an interceptor sees the request as it was, and may change it in place', async () => {
      const question = { ids: [0], note: '' };
      const seen: unknown[] = [];
      const multiply: Interceptor = (next) => async (call) => {
        seen.push(structuredClone(questionOf(call.request)));
        questionOf(call.request).ids[0] *= await setImmediate(10);
        return next(call);
      };
      const calls = [1, 2].map((id) => {
        question.ids[0] = id;
        question.note = `not a member ${id}`;
        return ask(question, {}, multiply);
      });
      expect(await Promise.all(calls)).toEqual([[10], [20]]);
      expect(seen).toEqual([1, 2].map((id) => ({ ids: [id], note: `not a member ${id}` })));
      expect(question.ids).toEqual([2]);
    });

    test('headers, trailers and a status arrive', async () => {
      act = (_, { call, trailers }) => {
        call.sendMetadata(Metadata.fromHttp2Headers({ first: '1' }));
        trailers.set('last', '2');
        throw new RpcError(status.NOT_FOUND, 'gone');
      };
      const seen: string[] = [];
      const note = (name: string) => (got: Headers) => void seen.push(`${got.get(name)}`);
      const error = await caught(ask({}, { onHeaders: note('first'), onTrailers: note('last') }));
      expect([error.code, error.details, ...seen]).toEqual([status.NOT_FOUND, 'gone', '1', '2']);
    });

    test('nothing is sent for wrong options or a wrong request, or when it is too late', async () => {
      for (const [options, message] of [
        [{ signal: new AbortController() }, /expected signal to be an AbortSignal/],
        [{ onTrailers: true }, /expected onTrailers to be a function/],
        [{ timeout: 50 }, /no option "timeout".*timeoutMs/],
        [{ deadline: Date.now() - 1 }, /DEADLINE_EXCEEDED/],
        [{ signal: AbortSignal.abort(new Error('early')) }, /early/],
      ] as const) {
        await expect(ask({}, options)).rejects.toThrow(message);
      }
      await expect(ask({ limit: 0.5 })).rejects.toMatchObject({
        code: status.INTERNAL,
        cause: { path: 'Question.limit' },
      });
      await ask({ ids: [1] });
      expect(handled).toBe(1);
    });

    test('a deadline ends a call, unless it is too far away for a server', async () => {
      act = async function* ({ ids }, { call }) {
        if (!ids.length) await never();
        yield Number(call.getDeadline() === Infinity);
      };
      expect(await caught(ask({}, { timeoutMs: 2 }))).toMatchObject({ code: 4 });
      expect(await ask({ ids: [1] }, { deadline: Date.now() + 30 * 864e5 })).toEqual([1]);
    });

    test("an HTTP request's headers can be forwarded", async () => {
      const seen = deferred<CallContext>();
      act = (_, context) => (seen.resolve(context), [1]);
      const hop = { host: 'a', connection: 'close', 'content-length': '1', 'grpc-timeout': '1n' };
      await ask({}, { headers: { ...hop, ':path': '/x', 'x+y': 'a', cookie: 'n=\xe9', id: '7' } });
      const { metadata, call } = await seen;
      expect([`${metadata.get('id')}`, metadata.get('host'), call.getDeadline()]).toEqual([
        '7',
        [],
        Infinity,
      ]);
    });

    test('calls share one listener on their signal, which cancels them all', async () => {
      const controller = new AbortController();
      const started = deferred();
      const stops: Promise<unknown>[] = [];
      act = async function* (_, { signal }) {
        if (stops.push(once(signal, 'abort')) === 2) started.resolve();
        yield never();
      };
      const calls = [1, 2].map(() => caught(ask({}, { signal: controller.signal })));
      await started;
      expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
      controller.abort('enough');
      expect(await Promise.all(calls)).toEqual(['enough', 'enough']);
      await Promise.all(stops);
      expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
    });

    if (requestStream) {
      test('an upload from a file that is missing fails only its call', async () => {
        const file = createReadStream(`${__filename}.missing`);
        const closed = new Promise((done) => file.on('close', () => done(null)));
        const result = send(file, setup.headers && { headers: () => closed.then(() => ({})) });
        // A stream of responses may be read long after its call was made.
        if (responseStream) await closed;
        await expect(idsOf(result)).rejects.toMatchObject({ code: 'ENOENT' });
      });
    }

    if (!responseStream) return;

    test('a slow reader gets all of a stream that ended in time, decoded as it asks', async () => {
      const ended = deferred<unknown>();
      jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
      try {
        const options = { timeoutMs: 60_000, onTrailers: ended.resolve };
        const answers: AsyncIterableIterator<Answer> = make({ ids: [1, 2, 3] }, options);
        await answers.next();
        await ended;
        await setImmediate();
        jest.advanceTimersByTime(120_000);
        expect(reads).toBe(1);
        expect(await idsOf(answers)).toEqual([2, 3]);
      } finally {
        jest.useRealTimers();
      }
    });

    test('RxJS gets the responses, and unsubscribing ends a quiet call', async () => {
      const all = from<AsyncIterable<Answer>>(make({ ids: [1, 2] })).pipe(toArray());
      expect(await lastValueFrom(all)).toEqual([{ id: 1 }, { id: 2 }]);
      await expect(lastValueFrom(from(make({ limit: 0.5 })))).rejects.toMatchObject({ code: 13 });
      const started = deferred<AbortSignal>();
      act = async function* (_, { signal }) {
        started.resolve(signal);
        yield never();
      };
      const subscription = from(make({})).subscribe();
      const signal = await started;
      subscription.unsubscribe();
      await once(signal, 'abort');
    });
  });
});

describe('the copy that an interceptor sees', () => {
  const lookAt = (look: (request: Question) => unknown): Interceptor[] => [
    (next) => async (call) => (await setImmediate(), look(call.request as Question), next(call)),
  ];

  test('has the class of the request, and changes no byte', async () => {
    const fetch = jest.fn(webProxy(connection));
    const question = Object.assign(new Question(), { ids: [1], limit: 0 });
    const seen = jest.fn();
    for (const interceptors of [[], lookAt(seen)]) {
      await createWebClient(Desk, { baseUrl: '', fetch, interceptors }).one(question);
    }
    expect(seen.mock.calls).toStrictEqual([[question]]);
    expect(fetch.mock.calls[1][1].body).toEqual(fetch.mock.calls[0][1].body);
  });

  test('can be mended, if the request could not be written', async () => {
    const interceptors = lookAt((request) => (request.limit = 1));
    const answer = createClient(Desk, connection, { interceptors }).one({ ids: [4], limit: 0.5 });
    expect(await answer).toEqual({ id: 4 });
  });

  test('is also what an interceptor of @grpc/grpc-js gets', async () => {
    const question = { ids: [0] };
    const client = createClient(Desk, watched, { headers: () => sleep(1, {}) });
    const calls = [1, 2].map((id) => ((question.ids[0] = id), client.one(question)));
    expect(await Promise.all(calls)).toEqual([{ id: 1 }, { id: 2 }]);
  });
});
