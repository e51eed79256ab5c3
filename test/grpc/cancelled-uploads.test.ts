import { Metadata } from '@grpc/grpc-js';
import { once } from 'node:events';
import { connect as connectHttp2, constants, createServer } from 'node:http2';
import { createServer as createTcpServer, connect as connectTcp, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient, type CallOptions } from 'protocontract/grpc';
import { collect } from '../support/streams';
import { Counter } from './counter';
import { connect } from './loopback';
import { deferred, useServers } from './serve';

const serve = useServers();
const [DATA, RST_STREAM, END_STREAM] = [0, 3, 1];

/** The frames that a client sent after the connection's preface. */
function framesOf(bytes: Buffer) {
  const frames = [];
  for (let at = 24; at < bytes.length; at += 9 + bytes.readUIntBE(at, 3)) {
    frames.push({ type: bytes[at + 3], flags: bytes[at + 4], body: bytes.subarray(at + 9) });
  }
  return frames;
}

type Interruption = (stop: () => void) => {
  next: () => object | Promise<object>;
  options?: CallOptions;
};
const never = () => new Promise<object>(() => {});

test.each<[string, Interruption]>([
  ['its source throws', () => ({ next: () => Promise.reject(new Error('no more')) })],
  ['a request cannot be written', () => ({ next: () => ({ value: 0.5 }) })],
  ['its signal aborts', (stop) => ({ next: () => (stop(), never()) })],
  ['its deadline passes', () => ({ next: never, options: { deadline: Date.now() + 500 } })],
])('when %s, our client resets the upload and never ends it', async (_, interrupt) => {
  const [started, closed] = [deferred(), deferred()];
  const server = createServer().on('stream', (stream) => {
    stream
      .once('data', () => started.resolve())
      .on('close', closed.resolve)
      .on('error', () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const sent: Buffer[] = [];
  const tap = createTcpServer((socket) => {
    const onward = connectTcp((server.address() as AddressInfo).port, '127.0.0.1');
    for (const end of [socket, onward]) end.on('error', () => {});
    socket
      .on('data', (chunk) => sent.push(chunk))
      .pipe(onward)
      .pipe(socket);
  });
  await once(tap.listen(0, '127.0.0.1'), 'listening');
  const connection = connect(`127.0.0.1:${(tap.address() as AddressInfo).port}`);
  try {
    await new Promise((done) => connection.waitForReady(Infinity, done));
    const controller = new AbortController();
    const { next, options } = interrupt(() => controller.abort());
    async function* source() {
      yield { value: 1 };
      await started;
      yield next();
    }
    const call = createClient(Counter, connection).up(source(), {
      ...options,
      signal: controller.signal,
    });
    await expect(call).rejects.toBeDefined();
    await closed;
    const frames = framesOf(Buffer.concat(sent));
    expect(frames.filter(({ type, flags }) => type === DATA && flags & END_STREAM)).toEqual([]);
    const reset = frames.find(({ type }) => type === RST_STREAM);
    expect(reset?.body.readUInt32BE()).toBe(constants.NGHTTP2_CANCEL);
  } finally {
    connection.close();
    tap.close();
    server.close();
  }
});

function outcomes(count: number) {
  const seen: string[] = [];
  const all = deferred<string[]>();
  const add = (outcome: string) => seen.push(outcome) === count && all.resolve(seen);
  const up = async (
    counts: AsyncIterable<object>,
    { call }: { call: { sendMetadata(headers: Metadata): void } },
  ) => {
    call.sendMetadata(new Metadata());
    await collect(counts).then(
      () => add('whole'),
      () => add('interrupted'),
    );
    return {};
  };
  return { up, all };
}

test('our server sees through the cancelled uploads of a plain grpc-js client', async () => {
  const { up, all } = outcomes(60);
  const { connection } = await serve(Counter, { up });
  const same = (bytes: Buffer) => bytes;
  const cancelOne = async () => {
    const call = connection.makeClientStreamRequest('/Demo.Counter/Up', same, same, () => {});
    call.write(Buffer.of(8, 1));
    await once(call, 'metadata');
    await sleep(1);
    call.cancel();
  };
  for (let i = 0; i < 30; i++) await cancelOne();
  await Promise.all(Array.from({ length: 30 }, cancelOne));
  expect(new Set(await all)).toEqual(new Set(['interrupted']));
});

test('our server waits for a reset that comes a round trip after the end', async () => {
  const { up, all } = outcomes(1);
  const { connection } = await serve(Counter, { up });
  const session = connectHttp2(`http://${connection.getChannel().getTarget().replace('dns:', '')}`);
  const stream = session.request({
    ':method': 'POST',
    ':path': '/Demo.Counter/Up',
    'content-type': 'application/grpc',
    'user-agent': 'grpc-node-js/1',
  });
  session.on('ping', () => stream.close(constants.NGHTTP2_CANCEL));
  stream.resume().end();
  expect(await all).toEqual(['interrupted']);
  session.destroy();
});

test('many whole uploads on one connection are whole', async () => {
  const { up, all } = outcomes(50);
  const { client } = await serve(Counter, { up });
  await Promise.all(Array.from({ length: 50 }, () => client.up([{}])));
  expect(new Set(await all)).toEqual(new Set(['whole']));
});
