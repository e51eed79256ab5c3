// Makes many calls of every kind on loopback, cancels a quarter, and counts how they end.
//
//   node bench/grpc/soak.mjs [--calls 200000] [--at-once 500] [--package FOLDER] [--plain]
//
// With --plain, the callback API of @grpc/grpc-js makes the calls, so the resets are its own.
import { status } from '@grpc/grpc-js';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { connect, load, ROOT, serve } from './service.mjs';

const { values: options } = parseArgs({
  options: {
    calls: { type: 'string', default: '200000' },
    'at-once': { type: 'string', default: '500' },
    seconds: { type: 'string', default: '900' },
    package: { type: 'string', default: ROOT },
    plain: { type: 'boolean' },
  },
});
const library = load(options.package);
const MESSAGES = [1, 2, 3].map((value) => ({ value }));
const KINDS = ['one', 'down', 'up', 'both'];

async function runServer() {
  const seen = { handlers: 0, neverTold: 0, cutUploadsTakenForWhole: 0, errors: 0 };
  const peers = new Set();
  function watch({ signal, call }) {
    seen.handlers++;
    peers.add(call.getPeer());
    if (signal.aborted) return;
    seen.neverTold++;
    signal.addEventListener('abort', () => seen.neverTold--);
  }
  async function* checked(counts) {
    let length = 0;
    for await (const count of counts) yield (length++, count);
    if (length < MESSAGES.length) seen.cutUploadsTakenForWhole++;
  }
  const handlers = {
    one: (count, context) => (watch(context), sleep(1, count)),
    down: (_, context) => (watch(context), slowly()),
    both: (counts, context) => (watch(context), checked(counts)),
    async up(counts, context) {
      watch(context);
      let value = 0;
      for await (const count of checked(counts)) value += count.value;
      return { value };
    },
  };
  const { port } = await serve(library, handlers, { onError: () => seen.errors++ });
  process.on('disconnect', () => process.exit()).send(port);
  await once(process, 'message');
  peers.delete('unknown');
  process.send({ ...seen, connections: peers.size });
}

async function* slowly() {
  for (const message of MESSAGES) yield sleep(1, message);
}

/** Each caller gives the sum of the values that came back. */
function ourCaller(connection) {
  const client = library.grpc.createClient(library.Counter, connection);
  return async (kind, limits) => {
    const { requestStream, responseStream } = library.Counter.methods[kind];
    const result = client[kind](requestStream ? slowly() : { value: 6 }, limits);
    let sum = 0;
    for await (const { value } of responseStream ? result : [result]) sum += value;
    return sum;
  };
}

function plainCaller(connection) {
  const makers = { one: 'Unary', down: 'ServerStream', up: 'ClientStream', both: 'BidiStream' };
  return (kind, { signal, deadline }) =>
    new Promise((resolve, reject) => {
      const method = library.Counter.definition[kind];
      const call = connection[`make${makers[kind]}Request`](
        method.path,
        method.requestSerialize,
        method.responseDeserialize,
        ...(method.requestStream ? [] : [{ value: 6 }]),
        { deadline },
        ...(method.responseStream
          ? []
          : [(error, count) => (error ? reject(error) : resolve(count.value))]),
      );
      let sum = 0;
      call.on('data', ({ value }) => (sum += value)).on('error', reject);
      call.on('end', () => setImmediate(resolve, sum));
      signal?.addEventListener('abort', () => (reject(signal.reason), call.cancel()));
      if (!method.requestStream) return;
      void (async () => {
        for await (const message of slowly()) call.write(message);
        call.end();
      })();
    });
}

async function runClient() {
  const server = fork(import.meta.filename, process.argv.slice(2));
  const [port] = await once(server, 'message');
  const connection = connect(library, port);
  const caller = (options.plain ? plainCaller : ourCaller)(connection);
  const outcomes = {};
  const lastStart = Date.now() + options.seconds * 1000;
  let [started, pending, usual] = [0, 0, 50];

  async function makeCall(index) {
    const start = Date.now();
    // A call is cut at any point of the time that calls take just now.
    const delay = Math.floor(Math.random() * usual * 0.8);
    const controller = new AbortController();
    const way = ['signal', 'deadline'][(index >> 2) % 8];
    const timer = way === 'signal' && setTimeout(() => controller.abort('aborted'), delay);
    const limits = { signal: { signal: controller.signal }, deadline: { deadline: start + delay } };
    try {
      const sum = await caller(KINDS[index % 4], limits[way] ?? {});
      usual += (Date.now() - start - usual) / 100;
      return sum === 6 ? 'answered' : 'UNTRUE: a wrong answer';
    } catch (error) {
      if (error === 'aborted') return 'cancelled';
      if (way === 'deadline' && error.code === status.DEADLINE_EXCEEDED) return 'past its deadline';
      if (error.code === status.UNAVAILABLE) return 'UNAVAILABLE';
      return `UNTRUE: ${error.message}`;
    } finally {
      clearTimeout(timer);
    }
  }

  async function keepCalling() {
    while (started < options.calls && Date.now() < lastStart) {
      pending++;
      const outcome = await makeCall(started++);
      pending--;
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  }
  const callers = Promise.all(Array.from({ length: options['at-once'] }, keepCalling));
  await Promise.race([callers, sleep(lastStart + 30_000 - Date.now(), 0, { ref: false })]);
  await sleep(3000);
  server.send('report');
  const [seen] = await once(server, 'message');
  console.log({ calls: started, ...outcomes, neverEnded: pending }, seen);
  const isUntrue = Object.keys(outcomes).some((outcome) => outcome.startsWith('UNTRUE'));
  process.exit(
    isUntrue || pending || seen.neverTold || seen.cutUploadsTakenForWhole || seen.errors ? 1 : 0,
  );
}

await (process.send ? runServer() : runClient());
