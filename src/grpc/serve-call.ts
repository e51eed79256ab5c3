import { Metadata, type sendUnaryData, type ServerDuplexStream } from '@grpc/grpc-js';
import { LENGTH_TRAILER } from '../service/byte-streams.js';
import type { Chain } from '../service/chain.js';
import type { CalledMethod, InterceptedCall } from '../service/interceptor.js';
import { Lifetime } from '../service/lifetime.js';
import type { Method } from '../service/methods.js';
import type { Service } from '../service/service.js';
import { awaitReset, noticeEveryEnd, readOneAhead } from './private-fields.js';
import type { CallContext } from './context.js';
import { Ending } from './ending.js';
import { Refusal, unwrap, wrap } from './envelopes.js';
import { toHeaders, withChanges } from './headers.js';
import { failureOf, sendable, type Report } from './status.js';
import { receive, send } from './streams.js';

/** Each kind of method uses only the part that its call has. */
type Call = ServerDuplexStream<unknown, unknown> & { request?: unknown };
type Handler = (input: unknown, context: CallContext) => unknown;

/** The most that protobuf-net.Grpc puts in one chunk, and half of a client's usual limit. */
const MAX_CHUNK = 0x1fffff;

/** `@grpc/grpc-js` passes `respond` only to a method with one response. */
export function adapt(
  method: Method,
  handler: Handler,
  report: Report,
): (call: Call, respond?: sendUnaryData<unknown>) => Promise<void> {
  return async (call, respond) => {
    const ending = new Ending();
    call.once('cancelled', ending.come);
    noticeEveryEnd(call, method.responseStream);
    const sendHeaders = call.sendMetadata.bind(call);
    call.sendMetadata = (headers) => sendHeaders(headers && sendable(headers));
    const trailers = new Metadata();
    const context = newContext(call, trailers, ending);
    let refusal: Refusal | undefined;
    const accept = (request: unknown): unknown => {
      if (request instanceof Refusal) throw (refusal = request);
      return unwrap(request);
    };
    try {
      const input = method.requestStream ? requestsOf(call, ending, accept) : accept(call.request);
      const output = await handler(input, context);
      if (method.isByteStream) await sendBytes(output, call, trailers, ending);
      else if (!respond) await send(output, call, ending);
      // A handler that catches it must not answer as if it had had every request.
      if (refusal) throw refusal;
      if (respond) respond(null, wrap(output), sendable(trailers));
      else call.end(sendable(trailers));
    } catch (error) {
      if (call.cancelled && isInterruption(error)) return;
      const failure = failureOf(error, trailers, report);
      if (respond) respond(failure);
      else call.emit('error', failure);
    }
  };
}

/** A handler with interceptors around it. */
export function intercepted(
  service: Service,
  method: CalledMethod,
  chain: Chain,
  handler: Handler,
): Handler {
  return (request, context) => {
    const { metadata, trailers } = context;
    const call = context.call as Call;
    const lifetime = new Lifetime();
    if (call.cancelled) lifetime.end();
    else call.once('cancelled', () => lifetime.end());
    const before = toHeaders(metadata);
    const attempt = ({ request, headers, signal }: InterceptedCall) =>
      handler(request, {
        metadata: withChanges(metadata, before, headers),
        trailers,
        signal,
        call,
      });
    const exchange = { lifetime, attempt, context };
    return chain({ service, method, headers: before, request, signal: lifetime.signal }, exchange);
  };
}

function newContext(call: Call, trailers: Metadata, ending: Ending): CallContext {
  return {
    metadata: call.metadata,
    trailers,
    get signal() {
      return ending.signal;
    },
    call,
  };
}

async function* requestsOf(
  call: Call,
  ending: Ending,
  accept: (request: unknown) => unknown,
): AsyncIterableIterator<unknown> {
  readOneAhead(call);
  for await (const request of receive(call)) yield accept(request);
  await awaitReset(call);
  ending.throwIfCome();
}

async function sendBytes(
  source: unknown,
  call: Call,
  trailers: Metadata,
  ending: Ending,
): Promise<void> {
  let length = 0;
  await send(source, call, ending, function* (chunk) {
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
