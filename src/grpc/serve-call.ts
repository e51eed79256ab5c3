import { Metadata, type sendUnaryData, type ServerDuplexStream } from '@grpc/grpc-js';
import type { Chain, Exchange } from '../service/chain.js';
import type { CalledMethod } from '../service/interceptor.js';
import { Lifetime } from '../service/lifetime.js';
import { LENGTH_TRAILER } from '../service/status.js';
import { iteratorOf } from '../service/streams.js';
import type { CallContext } from './context.js';
import { toHeaders, withChanges } from './headers.js';
import { awaitReset, noticeEveryEnd, readAhead } from './private-fields.js';
import { CallRequests } from './requests.js';
import { RpcError } from './rpc-error.js';
import { failureOf, sendable, type Report } from './status.js';
import { receive, send, wrap } from './streams.js';

/** Each kind of method uses only the part that its call has. */
type Call = ServerDuplexStream<unknown, unknown> & { request?: unknown };
type Handler = (input: unknown, context: CallContext) => unknown;

/** The most that protobuf-net.Grpc puts in one chunk, and half of a client's usual limit. */
const MAX_CHUNK = 0x1fffff;

/** `@grpc/grpc-js` passes `respond` only to a method with one response. */
export function adapt(
  method: CalledMethod,
  handler: Handler,
  chain: Chain | undefined,
  report: Report,
): (call: Call, respond?: sendUnaryData<unknown>) => Promise<void> {
  return async (call, respond) => {
    const lifetime = new Lifetime();
    call.once('cancelled', () => lifetime.end());
    noticeEveryEnd(call, method.responseStream);
    const sendHeaders = call.sendMetadata.bind(call);
    call.sendMetadata = (headers) => sendHeaders(headers && sendable([headers]));
    const trailers = new Metadata();
    const contextFor = (metadata: Metadata, ofTry: Lifetime): CallContext => ({
      metadata,
      trailers,
      get signal() {
        return ofTry.signal;
      },
      call,
    });
    const context = contextFor(call.metadata, lifetime);
    const requests = new CallRequests(lifetime);
    // No handler runs without its request, or answers as if it had had all of a stream.
    const run = async (input: unknown, context: CallContext): Promise<unknown> => {
      requests.check();
      const output = await handler(input, context);
      requests.check();
      return output;
    };
    try {
      const request = method.requestStream
        ? requestsOf(call, lifetime, requests)
        : requests.read(call.request);
      // The bytes are not needed any more, and a handler may look here for its request.
      if (!method.requestStream) call.request = request;
      let output;
      if (chain) {
        const headers = toHeaders(call.metadata);
        const attempt: Exchange['attempt'] = (input, changed, ofTry) =>
          run(input, contextFor(withChanges(call.metadata, headers, changed!), ofTry));
        const exchange = { method, request, headers, lifetime, attempt, context };
        output = await chain(exchange);
      } else output = await run(request, context);
      requests.check();
      if (method.isByteStream) await sendBytes(output, call, trailers, lifetime);
      else if (!respond) await send(output, call, lifetime);
      requests.check();
      if (respond) respond(null, wrap(output), sendable([trailers]));
      else call.end(sendable([trailers]));
    } catch (error) {
      if (call.cancelled && isInterruption(error)) return;
      // An interceptor may have failed only because the request was missing.
      const cause = error instanceof RpcError ? error : (requests.refusal ?? error);
      const failure = failureOf(cause, trailers, report);
      if (respond) respond(failure);
      else call.emit('error', failure);
    }
  };
}

async function* requestsOf(
  call: Call,
  lifetime: Lifetime,
  requests: CallRequests,
): AsyncIterableIterator<unknown> {
  readAhead(call, 0);
  const messages = receive(call);
  // No variable here may keep a request, which stops counting when the next is asked for.
  const next = async (): Promise<IteratorResult<unknown>> => {
    requests.release();
    const { done, value } = await messages.next();
    const request = done ? undefined : requests.read(value);
    requests.check();
    return { done, value: request };
  };
  yield* iteratorOf({ next, close: () => void messages.return?.() });
  await awaitReset(call);
  lifetime.check();
}

async function sendBytes(
  source: unknown,
  call: Call,
  trailers: Metadata,
  lifetime: Lifetime,
): Promise<void> {
  let length = 0;
  await send(source, call, lifetime, function* (chunk) {
    // The serializer says what is wrong with anything else.
    if (!ArrayBuffer.isView(chunk)) return yield chunk;
    length += chunk.byteLength;
    for (let start = 0; start < chunk.byteLength; start += MAX_CHUNK) {
      const size = Math.min(MAX_CHUNK, chunk.byteLength - start);
      yield new Uint8Array(chunk.buffer, chunk.byteOffset + start, size);
    }
  });
  trailers.set(LENGTH_TRAILER, String(length));
}

/** How a cancelled call stops its handler, which is no fault of the handler's. */
function isInterruption(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  return name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE';
}
