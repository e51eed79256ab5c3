// However a call ends, its handler is told, and its caller gets a status that is true.
import { status, type Client } from '@grpc/grpc-js';
import { once } from 'node:events';
import { connect as connectHttp2, constants, createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { createClient, type CallContext } from 'protocontract/grpc';
import { collect } from '../support/streams';
import { Counter } from './counter';
import { connect } from './loopback';
import { deferred, useServers } from './serve';

const serve = useServers();
const told = ({ signal }: CallContext) => signal.aborted || once(signal, 'abort').then(() => true);

/** A caller that reads nothing, and has no timer of its own. */
function rawCall(connection: Client, method: string, headers = {}) {
  const session = connectHttp2(`http://${connection.getChannel().getTarget().replace('dns:', '')}`);
  session.on('error', () => {});
  const path = `/Demo.Counter/${method}`;
  const call = session.request({
    ':method': 'POST',
    ':path': path,
    'content-type': 'application/grpc',
    ...headers,
  });
  return call.on('error', () => {});
}

test.each(['One', 'Down'])('%s: a call that is over before its handler starts', async (method) => {
  const started = deferred<CallContext>();
  const handler = (_: unknown, context: CallContext) => (started.resolve(context), [] as never);
  const { connection, onError } = await serve(Counter, { one: handler, down: handler });
  const call = rawCall(connection, method, { 'grpc-timeout': '200m' });
  call.write(Buffer.alloc(5));
  await once(call, 'response');
  call.end();
  expect((await started).signal.aborted).toBe(true);
  expect(onError).not.toHaveBeenCalled();
});

test('a reset with no error, while requests wait to be read', async () => {
  const started = deferred<CallContext>();
  const { connection } = await serve(Counter, {
    up: async (_, context) => (started.resolve(context), await told(context), {}),
  });
  const call = rawCall(connection, 'Up');
  call.write(Buffer.alloc(5));
  const context = await started;
  call.close(constants.NGHTTP2_NO_ERROR);
  expect(await told(context)).toBe(true);
});

test('a deadline, while responses wait to be sent', async () => {
  const started = deferred<CallContext>();
  const { connection, onError } = await serve(Counter, {
    download: (_, context) => (started.resolve(context), [Buffer.alloc(1e6)]),
  });
  rawCall(connection, 'Download', { 'grpc-timeout': '300m' }).end(Buffer.alloc(5));
  expect(await told(await started)).toBe(true);
  expect(onError).not.toHaveBeenCalled();
});

test('a connection that the server gives up is UNAVAILABLE', async () => {
  const server = createServer().on('stream', (stream) =>
    stream.on('error', () => {}).session?.goaway(constants.NGHTTP2_INTERNAL_ERROR),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const connection = connect(`127.0.0.1:${(server.address() as AddressInfo).port}`);
  const client = createClient(Counter, connection);
  try {
    await expect(client.one({})).rejects.toMatchObject({ code: status.UNAVAILABLE });
    await expect(collect(client.down({}))).rejects.toMatchObject({ code: status.UNAVAILABLE });
  } finally {
    connection.close();
    server.close();
  }
});
