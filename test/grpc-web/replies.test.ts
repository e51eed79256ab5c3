// Replies are written out as gRPC's PROTOCOL-WEB.md and PROTOCOL-HTTP2.md describe them.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { deflateSync, gzipSync } from 'node:zlib';
import { createClient, ServiceError, status, type ClientOptions } from 'protocontract/grpc-web';
import { Counter } from '../grpc/counter';
import { fromHex } from '../support/bytes';
import { collect } from '../support/streams';
import { clientOf, message, OK, replyOf, trailers, TYPE } from './replies';

const ONE = message('08 01');
const TWO = message('08 02');
const bytesOf = (...parts: Uint8Array[]) => Buffer.concat(parts);

async function outcomeOf(reply: Response, options?: Partial<ClientOptions>) {
  const values: number[] = [];
  try {
    for await (const { value } of clientOf(() => reply, options).down({})) values.push(value);
    return { values, code: status.OK };
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    return { values, code: error.code, details: error.details };
  }
}

test('a reply may be cut into chunks anywhere', async () => {
  const whole = bytesOf(ONE, message(''), TWO, OK);
  const cuts = Array.from(whole, (_, at) => [whole.subarray(0, at), whole.subarray(at)]);
  for (const chunks of [...cuts, Array.from(whole, (byte) => Uint8Array.of(byte))]) {
    expect(await outcomeOf(replyOf(chunks))).toEqual({ values: [1, 0, 2], code: status.OK });
  }
});

test('a reply that stops anywhere short of its end is an error', async () => {
  const whole = bytesOf(ONE, TWO, OK);
  for (let length = 0; length < whole.length; length++) {
    const isBetweenFrames = [0, 7, 14].includes(length);
    const reply = () => replyOf([whole.subarray(0, length)]);
    expect(await outcomeOf(reply())).toMatchObject({
      values: [1, 2].slice(0, Math.floor(length / 7)),
      code: isBetweenFrames ? status.UNKNOWN : status.INTERNAL,
    });
    await expect(clientOf(reply).one({})).rejects.toBeInstanceOf(ServiceError);
  }
});

test.each([
  ['grpc-status:0', 0, undefined],
  ['Grpc-Status: 5\r\nGrpc-Message: a: b\r\n', 5, 'a: b'],
  ['grpc-status: 5\ngrpc-message: caf%C3%A9 100%25 a+b%0A\n', 5, 'café 100% a+b\n'],
  ['grpc-status: 5\r\ngrpc-message: 100% %zz %C3 %41\r\n', 5, '100% %zz %C3 A'],
  ['grpc-status: 99\r\n', 99, ''],
  ['grpc-status: \r\n', 2, 'The trailers have no valid grpc-status: '],
  ['grpc-status: 0x0\r\n', 2, 'The trailers have no valid grpc-status: 0x0'],
  ['grpc-status: 0\r\ngrpc-status: 5\r\n', 2, 'The trailers have no valid grpc-status: 0, 5'],
  ['other: 1\r\n', 2, 'The trailers have no valid grpc-status: null'],
  ['grpc-status: 0\r\nnot a name: 1\r\n', 13, expect.stringContaining('malformed trailers')],
])('the trailers %j', async (text, code, details) => {
  expect(await outcomeOf(replyOf([ONE, trailers(text)]))).toEqual({ values: [1], code, details });
});

test.each([
  [[ONE, OK, TWO], 'The reply goes on after its trailers'],
  [[ONE, fromHex('01 00 00 00 00'), OK], expect.stringMatching(/cannot be decompressed/)],
  [[ONE, fromHex('81 00 00 00 00')], expect.stringMatching(/cannot be decompressed/)],
  [[ONE, Buffer.from('<html>')], 'The reply has a frame with the flags 60'],
  [[ONE, message('08'), OK], expect.stringMatching(/^Cannot read the response: .*Count.value/)],
])('a malformed body: %#', async (chunks, details) => {
  expect(await outcomeOf(replyOf(chunks))).toEqual({ values: [1], code: status.INTERNAL, details });
});

describe('compressed frames', () => {
  function compressed(flags: number, body: Buffer) {
    const header = Buffer.of(flags, 0, 0, 0, 0);
    header.writeUInt32BE(body.length, 1);
    return bytesOf(header, body);
  }
  const SEVEN = compressed(1, gzipSync(fromHex('08 07')));

  test.each([
    [{ 'grpc-encoding': 'gzip' }, gzipSync],
    [{ 'grpc-encoding': 'deflate' }, deflateSync],
    [{}, gzipSync],
  ])('are read among plain ones, with the headers %j', async (headers, compress) => {
    const frames = [fromHex('08 07'), fromHex('')].map((body) => compressed(1, compress(body)));
    const end = compressed(0x81, compress('grpc-status: 5'));
    expect(await outcomeOf(replyOf([ONE, ...frames, TWO, end], headers))).toMatchObject({
      values: [1, 7, 0, 2],
      code: status.NOT_FOUND,
    });
  });

  test('count against the limit with their full size', async () => {
    const large = compressed(1, gzipSync(Buffer.alloc(2000, Buffer.of(8, 3))));
    const outcome = (maxMessageSize: number) => outcomeOf(replyOf([large, OK]), { maxMessageSize });
    expect(await outcome(2000)).toEqual({ values: [3], code: status.OK });
    expect(await outcome(1999)).toMatchObject({ values: [], code: status.RESOURCE_EXHAUSTED });
  });

  test('that cannot be read say what to turn off', async () => {
    const refusal = (cause: string) => ({
      code: status.INTERNAL,
      details: expect.stringMatching(`${cause}.*Turn off the server's compression`),
    });
    const reply = (encoding: string) => replyOf([SEVEN, OK], { 'grpc-encoding': encoding });
    expect(await outcomeOf(reply('zstd'))).toMatchObject(refusal('zstd'));
    const native = { DecompressionStream };
    Object.assign(globalThis, { DecompressionStream: undefined });
    const outcome = await outcomeOf(reply('gzip')).finally(() => Object.assign(globalThis, native));
    expect(outcome).toMatchObject(refusal('no DecompressionStream'));
  });
});

describe('a status among the headers', () => {
  test.each([200, 500])('is the failure, under HTTP %i', async (httpStatus) => {
    const headers = { 'grpc-status': '7', 'grpc-message': 'no%20way', reason: 'role' };
    const [onHeaders, onTrailers] = [jest.fn(), jest.fn()];
    const client = clientOf(() => new Response(null, { status: httpStatus, headers }));
    const error = await client.one({}, { onHeaders, onTrailers }).catch((error) => error);
    expect(error).toMatchObject({
      code: 7,
      details: 'no way',
      message: '7 PERMISSION_DENIED: no way',
    });
    expect([...error.metadata]).toEqual([['reason', 'role']]);
    expect(onTrailers.mock.calls).toEqual([[error.metadata]]);
    expect(onHeaders).not.toHaveBeenCalled();
  });

  test('ends an empty stream, but does not vouch for messages', async () => {
    const headers = { 'grpc-status': '0' };
    expect(await outcomeOf(replyOf([], headers))).toEqual({ values: [], code: status.OK });
    expect(await outcomeOf(replyOf([ONE], headers))).toMatchObject({ code: status.UNKNOWN });
  });

  test('may be hidden by CORS, which the error says', async () => {
    expect((await outcomeOf(replyOf([]))).details).toMatch(/must expose the header grpc-status/);
  });
});

test.each([
  [200, status.UNKNOWN],
  [400, status.INTERNAL],
  [401, status.UNAUTHENTICATED],
  [403, status.PERMISSION_DENIED],
  [404, status.UNIMPLEMENTED],
  [415, status.UNKNOWN],
  [429, status.UNAVAILABLE],
  [500, status.UNKNOWN],
  [502, status.UNAVAILABLE],
  [503, status.UNAVAILABLE],
  [504, status.UNAVAILABLE],
])("a proxy's page with HTTP %i", async (httpStatus, code) => {
  const page = new Response('<html>', {
    status: httpStatus,
    headers: { 'content-type': 'text/html' },
  });
  const details = `Expected a gRPC-Web reply, got HTTP ${httpStatus} with text/html`;
  expect(await outcomeOf(page)).toEqual({ values: [], code, details });
});

test.each([
  ['application/grpc-web', status.OK],
  ['Application/GRPC-Web+proto; charset=utf-8', status.OK],
  ['application/grpc-web+json', status.UNKNOWN],
  ['application/grpc-web-text', status.UNKNOWN],
  ['application/grpc', status.UNKNOWN],
])('the content type %s', async (type, code) => {
  expect(await outcomeOf(replyOf([ONE, OK], { 'content-type': type }))).toMatchObject({ code });
});

test.each([
  [[OK], 'Expected one response, got none'],
  [[ONE, TWO, OK], 'Expected one response, got more'],
])('a unary call needs exactly one response: %#', async (chunks, details) => {
  const call = clientOf(() => replyOf(chunks)).one({});
  await expect(call).rejects.toMatchObject({ code: status.UNIMPLEMENTED, details });
});

test('a failure after the response fails a unary call', async () => {
  const call = clientOf(() => replyOf([ONE, trailers('grpc-status: 15')])).one({});
  await expect(call).rejects.toMatchObject({ code: status.DATA_LOSS });
});

test('a message over the limit is refused by its header alone', async () => {
  expect(await outcomeOf(replyOf([fromHex('00 00 40 00 01')]))).toMatchObject({
    code: status.RESOURCE_EXHAUSTED,
    details: '4194305 bytes are more than the maxMessageSize option (4194304)',
  });
  expect(await outcomeOf(replyOf([fromHex('80 ff ff ff ff')]))).toMatchObject({ code: 8 });
  const options = { maxMessageSize: 2 };
  expect(await outcomeOf(replyOf([ONE, OK]), options)).toEqual({ values: [1], code: status.OK });
  expect(await outcomeOf(replyOf([message('08 80 01'), OK]), options)).toMatchObject({ code: 8 });
});

test('a byte stream is checked against its trailer', async () => {
  const download = (length: number) => {
    const end = trailers(`grpc-status: 0\r\nstream-length: ${length}`);
    return collect(clientOf(() => replyOf([message('0a 02 07 08'), end])).download({}));
  };
  expect(await download(2)).toEqual([Buffer.of(7, 8)]);
  await expect(download(3)).rejects.toMatchObject({ code: status.DATA_LOSS });
});

test('a failure of the network is UNAVAILABLE, with its cause', async () => {
  const cause = new TypeError('Failed to fetch');
  await expect(clientOf(() => Promise.reject(cause)).one({})).rejects.toMatchObject({
    code: status.UNAVAILABLE,
    details: 'Cannot reach /api/Demo.Counter/One: Failed to fetch',
    cause,
  });
  const body = new ReadableStream({ pull: (controller) => controller.error(cause) });
  expect(await outcomeOf(new Response(body, { headers: TYPE }))).toMatchObject({ code: 14 });
});

test.each([0, 5])('the status %i counts though the connection then breaks', async (code) => {
  const chunks = [ONE, trailers(`grpc-status: ${code}`)];
  const body = new ReadableStream(
    {
      pull: (stream) =>
        chunks.length ? stream.enqueue(chunks.shift()) : stream.error(new Error()),
    },
    { highWaterMark: 0 },
  );
  expect(await outcomeOf(new Response(body, { headers: TYPE }))).toMatchObject({
    values: [1],
    code,
  });
});

test('a fetch with no streams', async () => {
  const reply = {
    status: 200,
    headers: new Headers(TYPE),
    arrayBuffer: async () => Uint8Array.from(bytesOf(ONE, OK)).buffer,
  };
  const client = createClient(Counter, { baseUrl: '', fetch: async () => reply as Response });
  expect(await client.one({})).toEqual({ value: 1 });
});

test.each([
  [[trailers('grpc-status: 5\r\ngrpc-message: gone')], status.NOT_FOUND],
  [[ONE, trailers('grpc-status: 5')], status.NOT_FOUND],
  [[ONE, OK], status.UNAVAILABLE],
  [[trailers('other: 1')], status.UNAVAILABLE],
  [[Buffer.from('<html>')], status.UNAVAILABLE],
  [[], status.UNAVAILABLE],
])('under HTTP 503, only a failure in the body counts: %#', async (chunks, code) => {
  const reply = new Response(bytesOf(...chunks), { status: 503, headers: TYPE });
  expect(await outcomeOf(reply)).toMatchObject({ values: [], code });
});

test.each([307, 308])('a redirect with HTTP %i is followed with the request', async (code) => {
  const server = createServer(({ url = '' }, response) => {
    if (!url.startsWith('/new/new')) response.writeHead(code, { location: `/new${url}` }).end();
    else
      response.req
        .on('end', () => response.end(OK))
        .pipe(response.writeHead(200, TYPE), { end: false });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  try {
    expect(await createClient(Counter, { baseUrl }).one({ value: 5 })).toEqual({ value: 5 });
  } finally {
    server.close().closeAllConnections();
  }
});
