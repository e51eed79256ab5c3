// The server is Connect's, with protobuf-es for its messages: it shares no code with the client.
import { createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Code, ConnectError, type HandlerContext } from '@connectrpc/connect';
import { connectNodeAdapter } from '@connectrpc/connect-node';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createClientWithModel, status } from 'protocontract/grpc-web';
import { loadDescriptors } from 'protocontract/schema';
import { Empty } from 'protocontract/service';
import { Count, Counter } from '../grpc/counter';
import { deferred } from '../grpc/serve';
import { describeBackEnds } from '../support/back-ends';
import { buf } from '../support/buf';
import { collect } from '../support/streams';

let server: Server;
let baseUrl: string;
let image: Uint8Array;
let down: (count: Count, context: HandlerContext) => AsyncIterable<object>;

const handlers = {
  ping: () => ({}),
  one({ value }: Count, context: HandlerContext) {
    context.responseHeader.set('first', `${context.requestHeader.get('word')}`);
    context.responseTrailer.set('timeout', `${context.timeoutMs()}`);
    if (value % 2)
      throw new ConnectError(`${value} ist ungerade: 100% 😀`, Code.InvalidArgument, {
        hint: 'even',
      });
    return { value: value / 2 };
  },
  down: (count: Count, context: HandlerContext) => down(count, context),
};

beforeAll(async () => {
  image = buf(['build', join(__dirname, 'counter.proto'), '-o', '-']);
  const schema = createFileRegistry(fromBinary(FileDescriptorSetSchema, image));
  const service = schema.getService('Demo.Counter')!;
  server = createServer(
    connectNodeAdapter({
      compressMinBytes: 1,
      routes: (router) => router.service(service, handlers as never),
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});

afterAll(() => {
  server.closeAllConnections();
  server.close();
});

describeBackEnds("calling Connect's server", (createModel) => {
  const client = (path = '') =>
    createClientWithModel(Counter, createModel(), { baseUrl: baseUrl + path });

  test('with a service that is loaded from the same descriptors', async () => {
    const service = loadDescriptors(image).service('Demo.Counter');
    const loaded = createClientWithModel(service, createModel(), { baseUrl });
    expect(await loaded.one({ value: 8 })).toEqual({ value: 4 });
  });

  test('unary, with headers, a deadline and trailers', async () => {
    const [onHeaders, onTrailers] = [jest.fn(), jest.fn()];
    const options = {
      headers: { word: 'hi' },
      deadline: Date.now() + 50_000,
      onHeaders,
      onTrailers,
    };
    expect(await client().one({ value: 8 }, options)).toStrictEqual(
      Object.assign(new Count(), { value: 4 }),
    );
    expect(onHeaders.mock.calls[0][0].get('first')).toBe('hi');
    const timeout = Number(onTrailers.mock.calls[0][0].get('timeout'));
    expect(timeout > 0 && timeout <= 50_000).toBe(true);
    expect(await client().ping()).toBeInstanceOf(Empty);
  });

  test('a response that is gzipped', async () => {
    const onHeaders = jest.fn();
    const options = { headers: { 'grpc-accept-encoding': 'gzip' }, onHeaders };
    expect(await client().one({ value: 8 }, options)).toEqual({ value: 4 });
    expect(onHeaders.mock.calls[0][0].get('grpc-encoding')).toBe('gzip');
  });

  test('a status', async () => {
    const error = await client()
      .one({ value: 7 })
      .catch((error) => error);
    expect(error).toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: '7 ist ungerade: 100% 😀',
    });
    expect(error.metadata.get('hint')).toBe('even');
  });

  test('a method or a path that the server lacks', async () => {
    await expect(collect(client().download({}))).rejects.toMatchObject({
      code: status.UNIMPLEMENTED,
    });
    await expect(client('/nowhere').ping()).rejects.toMatchObject({ code: status.UNIMPLEMENTED });
  });

  test('a long stream, and then a status', async () => {
    down = async function* ({ value }) {
      while (value) yield { value: value-- };
      throw new ConnectError('done', Code.OutOfRange);
    };
    let expected = 500;
    const read = async () => {
      for await (const { value } of client().down({ value: 500 })) expect(value).toBe(expected--);
    };
    await expect(read()).rejects.toMatchObject({ code: status.OUT_OF_RANGE });
    expect(expected).toBe(0);
  });

  test('a message arrives before the next is sent, and leaving the loop reaches the server', async () => {
    const closed = deferred();
    server.once('request', (_, response) => response.on('close', closed.resolve));
    down = async function* () {
      yield { value: 1 };
      await new Promise(() => {});
    };
    for await (const { value } of client().down({})) if (value === 1) break;
    await closed;
  });

  test('a connection that drops in the middle of a stream', async () => {
    down = async function* () {
      yield { value: 1 };
      await new Promise(() => {});
    };
    const counts = client().down({});
    await counts.next();
    server.closeAllConnections();
    await expect(counts.next()).rejects.toMatchObject({ code: status.UNAVAILABLE });
  });
});
