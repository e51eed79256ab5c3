import { checkOptions } from '../plan/validate.js';
import { LENGTH_TRAILER, lengthMismatch } from '../service/byte-streams.js';
import { deadlineOf, headersOf, type ClientExchange } from '../service/client-call.js';
import type { CalledMethod } from '../service/interceptor.js';
import { Lifetime } from '../service/lifetime.js';
import type { MessageSerializer } from '../service/model.js';
import { readFrames, toFrame } from './frames.js';
import { CALL_RULES, type CallOptions, type ClientOptions } from './options.js';
import { failedBy, httpFailure, ServiceError, splitStatus, status } from './status.js';

/** A method, and the way to its server. */
export interface Route {
  readonly name: string;
  readonly method: CalledMethod;
  readonly request: MessageSerializer;
  readonly response: MessageSerializer;
  readonly client: ClientOptions;
}

const CONTENT_TYPE = 'application/grpc-web+proto';
const DEFAULT_MAX_MESSAGE_SIZE = 4 * 2 ** 20;

const expired = (): Error => new ServiceError(status.DEADLINE_EXCEEDED, 'Deadline exceeded');

/** Starts a call that has interceptors. Each try is a call of its own. */
export function begin(route: Route, options: CallOptions, left?: AbortSignal): ClientExchange {
  checkOptions(route.name, options, CALL_RULES);
  const { headers: ofClient, ...client } = route.client;
  const deadline = deadlineOf(client, options);
  const send = route.method.responseStream ? callForMany : callForOne;
  return {
    lifetime: new Lifetime(options.signal, left).until(deadline, expired),
    headers: [ofClient, options.headers],
    attempt: ({ request, headers, signal }) =>
      send({ ...route, client }, request, { ...options, deadline, headers, signal }),
  };
}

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
  const deadline = deadlineOf(route.client, options);
  const lifetime = new Lifetime(options.signal, left).until(deadline, expired);
  try {
    // Before anything is awaited, since the caller may go on to change its request.
    const body = toFrame(convert(route.request.serialize, request, 'Cannot write the request'));
    const reply = await post(route, body, { ...options, deadline }, lifetime);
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
  { client, method: { path } }: Route,
  body: Uint8Array,
  options: CallOptions & { deadline: number },
  lifetime: Lifetime,
): Promise<Response> {
  const headers = await lifetime.wait(() => headersOf([client.headers, options.headers], path));
  headers.set('content-type', CONTENT_TYPE);
  headers.set('accept', CONTENT_TYPE);
  headers.set('x-grpc-web', '1');
  const timeout = timeoutOf(options.deadline);
  if (timeout) headers.set('grpc-timeout', timeout);

  // Browsers refuse a `fetch` that is called as a method of another object.
  const { baseUrl, credentials, fetch = globalThis.fetch } = client;
  const url = String(baseUrl).replace(/\/+$/, '') + path;
  const init = { method: 'POST', headers, body, signal: lifetime.signal } as RequestInit;
  if (credentials) init.credentials = credentials;
  return overNetwork(lifetime, `Cannot reach ${url}`, () =>
    Promise.resolve(fetch(url, init)).catch((error) => {
      // Node has given the bytes away when a redirect asks for them again. A Blob it can reread.
      if (!/detached ArrayBuffer/.test(error?.cause?.message)) throw error;
      return fetch(url, { ...init, body: new Blob([body as Uint8Array<ArrayBuffer>]) });
    }),
  );
}

/** For the header `grpc-timeout`, which has at most eight digits. */
function timeoutOf(deadline: number): string | undefined {
  const ms = Math.max(1, Math.ceil(deadline - Date.now()));
  if (ms < 1e8) return `${ms}m`;
  return ms < 1e11 - 1000 ? `${Math.ceil(ms / 1000)}S` : undefined;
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
  lifetime.onEnd(() => reader.cancel().catch(() => {}));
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
    const mismatch =
      route.method.isByteStream && lengthMismatch(length, metadata.get(LENGTH_TRAILER));
    if (mismatch) throw new ServiceError(status.DATA_LOSS, mismatch, { metadata });
  };

  const { headers } = reply;
  const isTrailersOnly = headers.has('grpc-status');
  if (isTrailersOnly && splitStatus(headers).failure) return finish(headers, 0);
  const type = headers.get('content-type') ?? (isTrailersOnly ? CONTENT_TYPE : '');
  const isGrpcWeb = /^application\/grpc-web(\+proto)?\s*(;|$)/i.test(type);
  if (!isGrpcWeb) throw httpFailure(reply);
  const { maxMessageSize = DEFAULT_MAX_MESSAGE_SIZE } = route.client;
  const frames = readFrames(chunksOf(reply, lifetime), maxMessageSize);
  if (reply.status !== 200) {
    const trailers = await trailersIn(frames).catch(() => lifetime.check());
    if (trailers && /^0*[1-9]\d*$/.test(trailers.get('grpc-status')!)) await finish(trailers, 0);
    throw httpFailure(reply);
  }
  if (!isTrailersOnly) await lifetime.wait(() => onHeaders?.(headers));

  let isEmpty = true;
  let length = 0;
  let next;
  while (!(next = await frames.next()).done) {
    lifetime.check();
    const response = convert(route.response.deserialize, next.value, 'Cannot read the response');
    isEmpty = false;
    if (route.method.isByteStream) length += (response as Uint8Array).length;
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

/** The body of an HTTP error may have a status, which says more. Its messages do not count. */
async function trailersIn(frames: ReturnType<typeof readFrames>): Promise<Headers | undefined> {
  for (;;) {
    const next = await frames.next();
    if (next.done) return next.value;
  }
}
