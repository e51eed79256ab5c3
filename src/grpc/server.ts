import {
  Metadata,
  status,
  type sendUnaryData,
  type Server,
  type ServerDuplexStream,
  type ServerUnaryCall,
  type StatusObject,
  type UntypedServiceImplementation,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import type { Method } from './methods.js';
import { RpcError } from './rpc-error.js';
import type { MethodDefinition, Service } from './service.js';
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

/** A handler for each method of a service. For a stream of responses, write a generator. */
export type ServiceHandlers<S extends Service> = {
  readonly [Key in keyof S['methods']]: S['methods'][Key] extends Method<
    infer Request,
    infer Response,
    infer RequestStream,
    infer ResponseStream
  >
    ? (
        request: RequestStream extends true
          ? AsyncIterableIterator<ValueOf<Request>>
          : ValueOf<Request>,
        context: CallContext,
      ) => ResponseStream extends true
        ? Messages<Writable<ValueOf<Response>>>
        : Writable<ValueOf<Response>> | Promise<Writable<ValueOf<Response>>>
    : never;
};

/** The options of `addService`. */
export interface HandlerOptions {
  /**
   * Gets the errors whose messages are kept from the client: what a handler throws, other than an
   * `RpcError`, and why a message cannot be read or written. The default logs to the console.
   * @param path The method, such as `/Shop.Orders/Find`.
   */
  onError?: (error: unknown, path: string) => void;
}

/** Each kind of method uses only the part that its call has. */
type Call = ServerDuplexStream<object, object> & { request?: object };
type Handler = (input: unknown, context: CallContext) => unknown;
type Report = (error: unknown) => void;

/**
 * Serves a service on a server of `@grpc/grpc-js`.
 * @param handlers An object or an instance of a class, with a function for each method.
 */
export function addService<S extends Service>(
  server: Server,
  service: S,
  handlers: ServiceHandlers<S>,
  { onError = logError }: HandlerOptions = {},
): void {
  const definition: Record<string, MethodDefinition> = {};
  const implementation: UntypedServiceImplementation = {};
  for (const [key, method] of Object.entries(service.definition)) {
    const handler: unknown = handlers[key];
    if (typeof handler !== 'function') {
      invalidModel(`${service.name}.${key}`, `expected a handler, got ${describe(handler)}`);
    }
    const report: Report = (error) => onError(error, method.path);
    definition[key] = {
      ...method,
      requestDeserialize: reporting(method.requestDeserialize, report),
      responseSerialize: reporting(method.responseSerialize, report),
    };
    implementation[key] = adapt(method, handler.bind(handlers), report);
  }
  server.addService(definition, implementation);
}

function logError(error: unknown, path: string): void {
  console.error(`A call to ${path} failed:`, error);
}

/** `@grpc/grpc-js` ends the call when a serializer throws, and tells nobody why. */
function reporting<From, To>(convert: (value: From) => To, report: Report): (value: From) => To {
  return (value) => {
    try {
      return convert(value);
    } catch (error) {
      report(error);
      throw error;
    }
  };
}

/** `@grpc/grpc-js` passes `respond` only to a method with one response. */
function adapt(method: MethodDefinition, handler: Handler, report: Report) {
  return async (call: Call, respond?: sendUnaryData<unknown>): Promise<void> => {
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
