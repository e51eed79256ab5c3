// The expected bytes come from protobuf.js, with Google's own .proto files.
import { Metadata, status, type ServiceError } from '@grpc/grpc-js';
import { dirname, join } from 'node:path';
import { Root } from 'protobufjs';
import { create, ModelError, packAny, RuntimeTypeModel } from 'protocontract';
import { richError, RpcError } from 'protocontract/grpc';
import * as rpc from 'protocontract/service';
import { BadRequest, DebugInfo, findDetails, RetryInfo } from 'protocontract/service';
import { clientOf, replyOf, trailers } from '../grpc-web/replies';
import { collect } from '../support/streams';
import { Count, Counter } from './counter';
import { useServers } from './serve';

const serve = useServers();
const TRAILER = 'grpc-status-details-bin';
const folder = join(dirname(require.resolve('google-proto-files/package.json')), 'google/rpc');
const google = new Root().loadSync(
  ['status', 'error_details'].map((name) => join(folder, `${name}.proto`)),
);

function encode(name: string, value: object) {
  const type = google.lookupType(`google.rpc.${name}`);
  return Buffer.from(type.encode(type.fromObject(value)).finish());
}
const any = (name: string, value: Uint8Array) => ({
  type_url: `type.googleapis.com/google.rpc.${name}`,
  value,
});
const statusWith = (...details: object[]) => encode('Status', { code: 3, message: 'no', details });

const fieldViolations = [
  {
    field: 'email',
    description: 'größer',
    reason: 'R',
    localizedMessage: { locale: 'de', message: 'm' },
  },
];
const badRequest = create(BadRequest, { fieldViolations });
const BAD_REQUEST = any('BadRequest', encode('BadRequest', { fieldViolations }));
const caught = (call: Promise<unknown>) =>
  call.then(undefined, (error) => error) as Promise<ServiceError>;
const quota = { subject: 'a', description: 'b', apiService: 'c', quotaMetric: 'd', quotaId: 'e' };

test.each<[string, object, object?]>([
  ['BadRequest', { fieldViolations }],
  ['DebugInfo', { stackEntries: ['a', 'b'], detail: 'c' }],
  [
    'ErrorInfo',
    { reason: 'a', domain: 'b', metadata: new Map([['c', 'd']]) },
    { reason: 'a', domain: 'b', metadata: { c: 'd' } },
  ],
  ['Help', { links: [{ description: 'a', url: 'b' }] }],
  ['LocalizedMessage', { locale: 'a', message: 'b' }],
  ['PreconditionFailure', { violations: [{ type: 'a', subject: 'b', description: 'c' }] }],
  [
    'QuotaFailure',
    {
      violations: [
        { ...quota, quotaDimensions: new Map([['f', 'g']]), quotaValue: 7n, futureQuotaValue: 0n },
      ],
    },
    { violations: [{ ...quota, quotaDimensions: { f: 'g' }, quotaValue: 7, futureQuotaValue: 0 }] },
  ],
  ['RequestInfo', { requestId: 'a', servingData: 'b' }],
  ['ResourceInfo', { resourceType: 'a', resourceName: 'b', owner: 'c', description: 'd' }],
  ['RetryInfo', { retryDelay: 1500.25 }, { retryDelay: { seconds: 1, nanos: 500_250_000 } }],
])("%s has Google's bytes", (name, value, ...[theirs = value]) => {
  const type = rpc[name as 'Help'];
  const error = richError(status.INVALID_ARGUMENT, 'no', [create(type, value)]);
  expect(error.metadata?.get(TRAILER)).toEqual([statusWith(any(name, encode(name, theirs)))]);
  expect(findDetails(error, type)).toEqual([value]);
});

test('details reach the Node client, also after a message and over forwarded ones', async () => {
  const error = richError(status.ABORTED, 'no \ud83d', [
    badRequest,
    create(Count, { value: 1 }),
    packAny({ value: 2 }, { type: Count }),
  ]);
  const { client, onError } = await serve(Counter, {
    one: () => Promise.reject(error),
    *down(_, { trailers }) {
      trailers.set(TRAILER, statusWith());
      yield {};
      throw error;
    },
  });
  for (const failure of [await caught(client.one({})), await caught(collect(client.down({})))]) {
    expect(failure).toMatchObject({ code: status.ABORTED, details: 'no \ufffd' });
    expect(failure.metadata.get(TRAILER)).toHaveLength(1);
    expect(findDetails(failure, BadRequest)).toStrictEqual([badRequest]);
    expect(findDetails(failure, Count).map(({ value }) => value)).toEqual([1, 2]);
    expect(findDetails(failure, RetryInfo)).toEqual([]);
  }
  expect(onError).not.toHaveBeenCalled();
});

test("details that are passed on get the code of their call's status, or are left out", async () => {
  const { metadata } = richError(status.NOT_FOUND, 'gone', [badRequest]);
  const { client } = await serve(Counter, {
    ping: () => Promise.reject(new RpcError(status.INVALID_ARGUMENT, 'no', metadata)),
    one({ value }, { trailers }) {
      trailers.merge(metadata!);
      if (value) throw new Error('secret');
      return {};
    },
  });
  expect((await caught(client.ping())).metadata.get(TRAILER)).toEqual([statusWith(BAD_REQUEST)]);
  const sent: unknown[] = [];
  const onTrailers = (trailers: Metadata) => sent.push(trailers.get(TRAILER));
  for (const value of [0, 1]) await caught(client.one({ value }, { onTrailers }));
  expect(sent).toEqual([[], []]);
});

test('details that are too large are logged, and the status is sent without them', async () => {
  const large = 'x'.repeat(100_000);
  const { client, onError } = await serve(Counter, {
    one: () => Promise.reject(richError(5, 'gone', [create(DebugInfo, { detail: large })])),
    ping: () => Promise.reject(richError(5, large, [badRequest])),
  });
  await expect(client.one({})).rejects.toMatchObject({ code: 5, details: 'gone' });
  expect(onError.mock.calls[0][0].message).toMatch(/^Cannot send \d+ bytes of metadata/);
  expect(findDetails(await caught(client.ping()), BadRequest)).toEqual([badRequest]);
});

describe.each<[string, (text: string) => Response]>([
  ['headers', (text) => replyOf([], { 'grpc-status': '3', [TRAILER]: text })],
  ['body', (text) => replyOf([trailers(`grpc-status: 3\r\n${TRAILER}: ${text}`)])],
])('over gRPC-Web, with the status in the %s', (_, reply) => {
  async function detailsIn(text: string) {
    const error = await caught(clientOf(() => reply(text)).one({}));
    expect(error.code).toBe(3);
    return findDetails(error, BadRequest);
  }

  test.each(['a', 'ab', 'abc'])('base64 may be padded or not: %#', async (field) => {
    const value = { fieldViolations: [{ field }] };
    const text = statusWith(any('BadRequest', encode('BadRequest', value))).toString('base64');
    expect(await detailsIn(text)).toMatchObject([value]);
    expect(await detailsIn(text.replace(/=/g, ''))).toMatchObject([value]);
  });

  test.each(['', '!?', 'A', 'GgU='])('a malformed trailer has no details: %j', async (text) => {
    expect(await detailsIn(text)).toEqual([]);
  });
});

test('a malformed detail does not hide the others', () => {
  const metadata = new Metadata();
  const nameless = { value: Buffer.of(8, 1) };
  metadata.set(TRAILER, statusWith(any('BadRequest', Buffer.of(10, 9)), nameless, BAD_REQUEST));
  expect(findDetails(new RpcError(3, 'no', metadata), BadRequest)).toEqual([badRequest]);
});

test.each([undefined, null, 'no', new Error('no'), { metadata: { get: 1 } }])(
  '%p has no details',
  (error) => expect(findDetails(error, BadRequest)).toEqual([]),
);

test('a contract of another model is a detail too', () => {
  class Shortage {
    missing = 3;
  }
  const model = RuntimeTypeModel.create();
  model.add(Shortage).add(1, 'missing', 'int32');
  const error = richError(9, 'no', [new Shortage()], { model });
  expect(findDetails(error, Shortage, { model })).toStrictEqual([new Shortage()]);
  expect(() => findDetails(new Error(), Shortage)).toThrow(ModelError);
});

test('wrong details are refused', () => {
  expect(() => richError(3, 'no', [{ fieldViolations }])).toThrow('Make it with create');
  expect(() => richError(3, 'no', badRequest as never)).toThrow('expected a list of details');
});
