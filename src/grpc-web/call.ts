import { checkOptions } from '../plan/validate.js';
import { LENGTH_TRAILER, lengthMismatch } from '../service/byte-streams.js';
import type { MessageSerializer } from '../service/model.js';
import { whenAborted } from '../service/responses.js';
import { readFrames, toFrame } from './frames.js';
import { Lifetime } from './lifetime.js';
import { CALL_RULES, type CallOptions, type ClientOptions } from './options.js';
import { failedBy, httpFailure, ServiceError, splitStatus, status } from './status.js';

/** A method, and the way to its server. */
export interface Route {
  readonly name: string;
  readonly path: string;
  readonly request: MessageSerializer;
  readonly response: MessageSerializer;
  readonly isByteStream: boolean | undefined;
  readonly client: ClientOptions;
}

const CONTENT_TYPE = 'application/grpc-web+proto';
const DEFAULT_MAX_MESSAGE_SIZE = 4 * 2 ** 20;

export async function callForOne(
  route: Route,
  request: unknown,
  options: CallOptions,
): Promise<unknown> {
  const responses = [];
  for await (const response of callForMany(route, request, options)) {
    if (responses.push(response) > 1) break;
  }
  if (responses.length === 1) return responses[0];
  const details = `Expected one response, got ${responses.length ? 'more' : 'none'}`;
  throw new ServiceError(status.UNIMPLEMENTED, details);
}

export async function* callForMany(
  route: Route,
  request: unknown,
  options: CallOptions,
  left?: AbortSignal,
): AsyncGenerator<unknown, void> {
  checkOptions(route.name, options, CALL_RULES);
  const lifetime = new Lifetime(options, left);
  try {
    // Before anything is awaited, since the caller may go on to change its request.
    const body = toFrame(convert(route.request.serialize, request, 'Cannot write the request'));
    const reply = await post(route, body, options, lifetime);
    yield* readReply(route, reply, options, lifetime);
  } finally {
    lifetime.end();
  }
}

function convert<From, To>(serializer: (value: From) => To, value: From, what: string): To {
  try {
    return serializer(value);
  } catch (error) {
    failedBy(error, status.INTERNAL, what);
  }
}

async function post(
  { client, path }: Route,
  body: Uint8Array,
  options: CallOptions,
  lifetime: Lifetime,
): Promise<Response> {
  const headers = new Headers();
  for (const source of [client.headers, options.headers]) {
    const list = typeof source === 'function' ? await lifetime.wait(() => source(path)) : source;
    new Headers(list).forEach((value, name) => headers.set(name, value));
  }
  headers.set('content-type', CONTENT_TYPE);
  headers.set('accept', CONTENT_TYPE);
  headers.set('x-grpc-web', '1');
  const timeout = lifetime.timeout();
  if (timeout) headers.set('grpc-timeout', timeout);

  // Browsers refuse a `fetch` that is called as a method of another object.
  const { baseUrl, credentials, fetch = globalThis.fetch } = client;
  const url = String(baseUrl).replace(/\/+$/, '') + path;
  const init = { method: 'POST', headers, body, signal: lifetime.signal } as RequestInit;
  if (credentials) init.credentials = credentials;
  return overNetwork(lifetime, `Cannot reach ${url}`, () => fetch(url, init));
}

function overNetwork<T>(lifetime: Lifetime, what: string, start: () => Promise<T>): Promise<T> {
  return lifetime.wait(() =>
    Promise.resolve(start()).catch((error) => failedBy(error, status.UNAVAILABLE, what)),
  );
}

async function* chunksOf(reply: Response, lifetime: Lifetime): AsyncGenerator<Uint8Array, void> {
  const read = <T>(start: () => Promise<T>) => overNetwork(lifetime, 'The reply broke off', start);
  // React Native's `fetch` has no streams.
  if (!reply.body) return yield new Uint8Array(await read(() => reply.arrayBuffer()));
  const reader = reply.body.getReader();
  whenAborted(lifetime.signal, () => reader.cancel().catch(() => {}));
  for (let next; !(next = await read(() => reader.read())).done;) yield next.value;
}

async function* readReply(
  route: Route,
  reply: Response,
  { onHeaders, onTrailers }: CallOptions,
  lifetime: Lifetime,
): AsyncGenerator<unknown, void> {
  const finish = async (trailers: Headers, length: number): Promise<void> => {
    const { metadata, failure } = splitStatus(trailers);
    await lifetime.wait(() => onTrailers?.(metadata));
    if (failure) throw failure;
    const mismatch = route.isByteStream && lengthMismatch(length, metadata.get(LENGTH_TRAILER));
    if (mismatch) throw new ServiceError(status.DATA_LOSS, mismatch, { metadata });
  };

  const { headers } = reply;
  const isTrailersOnly = headers.has('grpc-status');
  if (isTrailersOnly && splitStatus(headers).failure) return finish(headers, 0);
  const type = headers.get('content-type') ?? (isTrailersOnly ? CONTENT_TYPE : '');
  const isGrpcWeb = /^application\/grpc-web(\+proto)?\s*(;|$)/i.test(type);
  if (reply.status !== 200 || !isGrpcWeb) throw httpFailure(reply);
  if (!isTrailersOnly) await lifetime.wait(() => onHeaders?.(headers));

  const { maxMessageSize = DEFAULT_MAX_MESSAGE_SIZE } = route.client;
  const frames = readFrames(chunksOf(reply, lifetime), maxMessageSize);
  let isEmpty = true;
  let length = 0;
  let next;
  while (!(next = await frames.next()).done) {
    lifetime.check();
    const response = convert(route.response.deserialize, next.value, 'Cannot read the response');
    isEmpty = false;
    if (route.isByteStream) length += (response as Uint8Array).length;
    yield response;
  }
  // An OK that was sent ahead of the messages cannot say that all of them came.
  const trailers = next.value ?? (isTrailersOnly && isEmpty ? headers : undefined);
  if (trailers) return finish(trailers, length);
  const hint = isEmpty ? '. Across origins, the server must expose the header grpc-status' : '';
  throw new ServiceError(status.UNKNOWN, `The reply ended with no status${hint}`, {
    metadata: headers,
  });
}
