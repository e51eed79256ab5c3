import {
  Metadata,
  type Client,
  type CallOptions as GrpcCallOptions,
  type StatusObject,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import type { Writable as WritableStream } from 'node:stream';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import type { Method } from '../service/methods.js';
import type { Service } from '../service/service.js';
import { definitionOf, type MethodDefinition } from './service.js';
import { receive, send, type Messages } from './streams.js';

/** The options of one call: these, and those of `@grpc/grpc-js`, such as `deadline`. */
export interface CallOptions extends GrpcCallOptions {
  /** The request's headers. */
  metadata?: Metadata;
  /** Cancels the call, which then fails with the signal's reason. */
  signal?: AbortSignal;
  /** Gets the response's headers, if the server sends any. */
  onHeaders?: (headers: Metadata) => void;
  /** Gets the response's trailers, when the call ends. */
  onTrailers?: (trailers: Metadata) => void;
}

/**
 * A function for each method of a service. One response is a promise. A stream of them is an async
 * iterable, whose call starts when it is first read and is cancelled when the loop is left.
 */
export type ServiceClient<S extends Service> = {
  readonly [Key in keyof S['methods']]: S['methods'][Key] extends Method<
    infer Request,
    infer Response,
    infer RequestStream,
    infer ResponseStream
  >
    ? (
        request: RequestStream extends true
          ? Messages<Writable<ValueOf<Request>>>
          : Writable<ValueOf<Request>>,
        options?: CallOptions,
      ) => ResponseStream extends true
        ? AsyncIterableIterator<ValueOf<Response>>
        : Promise<ValueOf<Response>>
    : never;
};

type Call = EventEmitter & { cancel(): void };

/**
 * A typed client of a service. A call that fails gives the `ServiceError` of `@grpc/grpc-js`.
 * @param connection A `new Client(address, credentials)`. Services can share it; you close it.
 */
export function createClient<S extends Service>(service: S, connection: Client): ServiceClient<S> {
  if (typeof connection?.makeUnaryRequest !== 'function') {
    const reason = `expected new Client(address, credentials), got ${describe(connection)}`;
    invalidModel(service.name, reason);
  }
  const methods = Object.entries(definitionOf(service)).map(([key, method]) => {
    const call = method.responseStream ? callForMany : callForOne;
    return [
      key,
      (input: object, options: CallOptions = {}) => call(connection, method, input, options),
    ];
  });
  return Object.fromEntries(methods);
}

function callForOne(
  connection: Client,
  method: MethodDefinition,
  input: object,
  options: CallOptions,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    options.signal?.throwIfAborted();
    const route = routeOf(method);
    const settings = settingsOf(options);
    const settle = (error: unknown, response?: unknown) =>
      error ? reject(error) : resolve(response);
    const call = method.requestStream
      ? connection.makeClientStreamRequest(...route, ...settings, settle)
      : connection.makeUnaryRequest(...route, input, ...settings, settle);
    drive(call, method, input, options, reject);
  });
}

async function* callForMany(
  connection: Client,
  method: MethodDefinition,
  input: object,
  options: CallOptions,
): AsyncIterableIterator<object> {
  options.signal?.throwIfAborted();
  const call = method.requestStream
    ? connection.makeBidiStreamRequest(...routeOf(method), ...settingsOf(options))
    : connection.makeServerStreamRequest(...routeOf(method), input, ...settingsOf(options));
  // Cancelling emits an error, which must not go unhandled once the loop is left.
  call.on('error', () => {});
  const failure = new AbortController();
  drive(call, method, input, options, (reason) => failure.abort(reason));
  try {
    for await (const response of receive(call)) {
      failure.signal.throwIfAborted();
      yield response;
    }
  } catch (error) {
    throw failure.signal.aborted ? failure.signal.reason : error;
  } finally {
    call.cancel();
  }
}

function routeOf(method: MethodDefinition) {
  return [method.path, method.requestSerialize, method.responseDeserialize] as const;
}

/** `@grpc/grpc-js` passes options that it does not know to interceptors, so ours may stay. */
function settingsOf(options: CallOptions) {
  return [options.metadata ?? new Metadata(), options] as const;
}

/** Sends the requests of a started call. A failure on this side goes to `fail` and cancels it. */
function drive(
  call: Call,
  method: MethodDefinition,
  input: object,
  { signal, onHeaders, onTrailers }: CallOptions,
  fail: (reason: unknown) => void,
): void {
  const ended = new AbortController();
  const cancel = (reason: unknown) => {
    if (ended.signal.aborted) return;
    fail(reason);
    call.cancel();
  };
  const onAbort = () => cancel(signal?.reason);
  signal?.addEventListener('abort', onAbort);
  if (onHeaders) call.on('metadata', onHeaders);
  call.on('status', ({ metadata }: StatusObject) => {
    signal?.removeEventListener('abort', onAbort);
    if (method.requestStream) ended.abort();
    onTrailers?.(metadata);
  });
  if (method.requestStream) {
    const stream = call as Call & WritableStream;
    send(input as Messages<object>, stream, ended.signal).then(() => stream.end(), cancel);
  }
}
