// Moves the messages of one try with `fetch`.
import { HOP_HEADERS } from '../service/headers.js';
import type { Lifetime } from '../service/lifetime.js';
import { status } from '../service/status.js';
import { READ_AHEAD, type Attempt, type Transport } from '../service/transport.js';
import { readFrames, toFrame } from './frames.js';
import type { CallOptions, ClientOptions } from './options.js';
import { failedBy, httpFailure, ServiceError, splitStatus } from './status.js';

const CONTENT_TYPE = 'application/grpc-web+proto';
const DEFAULT_MAX_MESSAGE_SIZE = 4 * 2 ** 20;

/** The messages of a reply, and then its trailers. */
type Messages = AsyncGenerator<Uint8Array, Headers>;

export class FetchTransport implements Transport {
  readonly deadlineSlack = 0;

  constructor(
    private readonly client: ClientOptions,
    private readonly path: string,
    readonly options: CallOptions,
  ) {}

  failure(code: number, details: string, extra?: { cause?: unknown }): Error {
    return new ServiceError(code, details, extra);
  }

  async callForOne(attempt: Attempt): Promise<unknown> {
    const responses = [];
    for await (const bytes of this.messagesOf(await this.post(attempt), attempt)) {
      if (responses.push(bytes) > 1) break;
    }
    if (responses.length === 1) return attempt.read(responses[0]);
    const details = `Expected one response, got ${responses.length ? 'more' : 'none'}`;
    throw new ServiceError(status.UNIMPLEMENTED, details);
  }

  async *callForMany(attempt: Attempt): AsyncGenerator<unknown, Headers> {
    const messages = this.messagesOf(await this.post(attempt), attempt, attempt.finished);
    const ahead: Promise<IteratorResult<Uint8Array, Headers>>[] = [];
    for (;;) {
      // A generator answers in the order in which it is asked. A failure waits here for its turn.
      while (ahead.length <= READ_AHEAD) {
        ahead.push(messages.next());
        ahead[ahead.length - 1].catch(() => {});
      }
      const next = await ahead.shift()!;
      if (next.done) return next.value;
      yield attempt.read(next.value);
    }
  }

  private post({ request, headers: given, deadline, lifetime, write }: Attempt): Promise<Response> {
    const body = toFrame(write(request));
    const headers = new Headers(given);
    if (given) for (const name of HOP_HEADERS) headers.delete(name);
    headers.set('content-type', CONTENT_TYPE);
    headers.set('accept', CONTENT_TYPE);
    headers.set('x-grpc-web', '1');
    if (deadline < Infinity) headers.set('grpc-timeout', timeoutOf(deadline));

    // Browsers refuse a `fetch` that is called as a method of another object.
    const { baseUrl, credentials, fetch = globalThis.fetch } = this.client;
    const url = String(baseUrl).replace(/\/+$/, '') + this.path;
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

  private async *messagesOf(
    reply: Response,
    { lifetime, notify }: Attempt,
    finished?: Attempt['finished'],
  ): Messages {
    const finish = async (trailers: Headers): Promise<Headers> => {
      const { metadata, failure } = splitStatus(trailers);
      await notify('onTrailers', metadata);
      finished?.(failure?.code ?? status.OK);
      if (failure) throw failure;
      return metadata;
    };

    const { headers } = reply;
    const isTrailersOnly = headers.has('grpc-status');
    if (isTrailersOnly && splitStatus(headers).failure) return finish(headers);
    const type = headers.get('content-type') ?? (isTrailersOnly ? CONTENT_TYPE : '');
    const isGrpcWeb = /^application\/grpc-web(\+proto)?\s*(;|$)/i.test(type);
    if (!isGrpcWeb) throw httpFailure(reply);
    const { maxMessageSize = DEFAULT_MAX_MESSAGE_SIZE } = this.client;
    const encoding = headers.get('grpc-encoding');
    const frames = readFrames(chunksOf(reply, lifetime), maxMessageSize, encoding);
    if (reply.status !== 200) {
      const trailers = await trailersIn(frames).catch(() => lifetime.check());
      if (trailers && /^0*[1-9]\d*$/.test(trailers.get('grpc-status')!)) await finish(trailers);
      throw httpFailure(reply);
    }
    if (!isTrailersOnly) await notify('onHeaders', headers);

    let isEmpty = true;
    let next;
    for (; !(next = await frames.next()).done; isEmpty = false) yield next.value;
    // An OK that was sent ahead of the messages cannot say that all of them came.
    const trailers = next.value ?? (isTrailersOnly && isEmpty ? headers : undefined);
    if (trailers) return finish(trailers);
    const hint = isEmpty ? '. Across origins, the server must expose the header grpc-status' : '';
    throw new ServiceError(status.UNKNOWN, `The reply ended with no status${hint}`, {
      metadata: headers,
    });
  }
}

/** The header `grpc-timeout` has at most eight digits. */
function timeoutOf(deadline: number): string {
  const ms = Math.max(1, Math.ceil(deadline - Date.now()));
  return ms < 1e8 ? `${ms}m` : `${Math.ceil(ms / 1000)}S`;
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

/** The body of an HTTP error may have a status, which says more. Its messages do not count. */
async function trailersIn(frames: ReturnType<typeof readFrames>): Promise<Headers | undefined> {
  for (;;) {
    const next = await frames.next();
    if (next.done) return next.value;
  }
}
