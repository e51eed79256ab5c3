import {
  Metadata,
  status,
  type sendUnaryData,
  type ServerDuplexStream,
  type ServerUnaryCall,
  type StatusObject,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { RpcError } from './rpc-error.js';
import type { MethodDefinition } from './service.js';
import { receive, send, type Messages } from './streams.js';

/** What all four kinds of call have, and no way around `addService` to their messages. */
type ServerSurfaceCall = Omit<ServerUnaryCall<unknown, unknown>, 'request' | keyof EventEmitter>;

/** The second argument of a handler. */
export interface CallContext {
  /** The request's headers. */
  readonly metadata: Metadata;
  /** Add to these to send trailers when the call ends. */
  readonly trailers: Metadata;
  /** Aborts when the call is over: cancelled, past its deadline or answered. */
  readonly signal: AbortSignal;
  /** The call of `@grpc/grpc-js`: for the peer, the deadline and the response's headers. */
  readonly call: ServerSurfaceCall;
}

/** Each kind of method uses only the part that its call has. */
type Call = ServerDuplexStream<object, object> & { request?: object };
type Handler = (input: unknown, context: CallContext) => unknown;
export type Report = (error: unknown) => void;

/** `@grpc/grpc-js` passes `respond` only to a method with one response. */
export function adapt(
  method: MethodDefinition,
  handler: Handler,
  report: Report,
): (call: Call, respond?: sendUnaryData<unknown>) => Promise<void> {
  return async (call, respond) => {
    const ended = new AbortController();
    call.once('cancelled', () => ended.abort());
    const trailers = new Metadata();
    const context = { metadata: call.metadata, trailers, signal: ended.signal, call };
    try {
      const input = method.requestStream ? requestsOf(call, ended.signal) : call.request;
      const output = await handler(input, context);
      if (respond) return respond(null, output, trailers);
      await send(output as Messages<object>, call, ended.signal);
      call.end(trailers);
    } catch (error) {
      if (call.cancelled && isInterruption(error)) return;
      if (respond) respond(statusOf(error, trailers));
      else call.emit('error', statusOf(error, trailers));
      if (!(error instanceof RpcError)) report(error);
    }
  };
}

async function* requestsOf(call: Call, ended: AbortSignal): AsyncIterableIterator<object> {
  yield* receive(call);
  // A Node client that cancels ends its stream just before, which must not pass for completion.
  await setImmediate();
  ended.throwIfAborted();
}

/** How a cancelled call stops its handler, which is no fault of the handler's. */
function isInterruption(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  return name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE';
}

function statusOf(error: unknown, metadata: Metadata): StatusObject {
  if (!(error instanceof RpcError)) {
    return { code: status.UNKNOWN, details: 'The handler failed', metadata };
  }
  if (error.metadata) metadata.merge(error.metadata);
  return { code: error.code, details: error.message, metadata };
}
