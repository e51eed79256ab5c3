import {
  Metadata,
  status,
  type CallOptions as GrpcCallOptions,
  type Client,
  type ServiceError,
  type StatusObject,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import type { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { LENGTH_TRAILER, lengthMismatch } from '../service/byte-streams.js';
import { whenAborted } from '../service/responses.js';
import { resetOnCancel } from './cancelled-uploads.js';
import { Ending } from './ending.js';
import { unwrap, wrap } from './envelopes.js';
import type { MethodDefinition } from './service.js';
import { discard, receive, send } from './streams.js';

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

/** A method, and the way to its server. */
interface Route extends MethodDefinition {
  readonly connection: Client;
  readonly isByteStream: boolean | undefined;
}

type Call = EventEmitter & { cancel(): void };

export async function callForOne(
  route: Route,
  input: unknown,
  options: CallOptions,
): Promise<unknown> {
  const { connection } = route;
  let failure: unknown;
  let response: unknown;
  const keep = (error: unknown, value?: unknown): void => {
    failure = error;
    response = value;
  };
  const call = new RunningCall(route, input, options, () =>
    route.requestStream
      ? connection.makeClientStreamRequest(...methodOf(route), ...settingsOf(options), keep)
      : connection.makeUnaryRequest(...methodOf(route), wrap(input), ...settingsOf(options), keep),
  );
  await call.finish();
  if (failure) throw failure;
  return unwrap(response);
}

export async function* callForMany(
  route: Route,
  input: unknown,
  options: CallOptions,
  left: AbortSignal,
): AsyncGenerator<unknown, void> {
  const { connection } = route;
  const call = new RunningCall(route, input, options, () =>
    route.requestStream
      ? connection.makeBidiStreamRequest(...methodOf(route), ...settingsOf(options))
      : connection.makeServerStreamRequest(...methodOf(route), wrap(input), ...settingsOf(options)),
  );
  whenAborted(left, call.cancel);
  let length = 0;
  try {
    for await (const response of receive(call.stream)) {
      call.throwIfCancelled();
      if (route.isByteStream) length += (response as Uint8Array).length;
      yield unwrap(response);
    }
  } catch (error) {
    call.stream.cancel();
    await call.finish();
    throw error;
  } finally {
    call.stream.cancel();
  }
  const metadata = await call.finish();
  const details = route.isByteStream && lengthMismatch(length, metadata.get(LENGTH_TRAILER)[0]);
  if (details) throw dataLoss(details, metadata);
}

function dataLoss(details: string, metadata: Metadata): ServiceError {
  const code = status.DATA_LOSS;
  return Object.assign(new Error(`${code} DATA_LOSS: ${details}`), { code, details, metadata });
}

function methodOf(method: MethodDefinition) {
  return [method.path, method.requestSerialize, method.responseDeserialize] as const;
}

/** `@grpc/grpc-js` passes options that it does not know to interceptors, so ours may stay. */
function settingsOf(options: CallOptions) {
  return [options.metadata ?? new Metadata(), options] as const;
}

/** Sends the requests of a call, and keeps the first failure that arises on this side. */
class RunningCall<Stream extends Call> {
  readonly stream: Stream;
  private readonly trailers: Promise<Metadata>;
  private cancellation: { reason: unknown } | undefined;
  private hasAsyncCallback = false;
  private isFinished = false;

  constructor(
    method: MethodDefinition,
    input: unknown,
    private readonly options: CallOptions,
    start: () => Stream,
  ) {
    try {
      options.signal?.throwIfAborted();
      this.stream = start();
    } catch (error) {
      if (method.requestStream) discard(input);
      throw error;
    }
    // Cancelling emits an error, which must not go unhandled once the loop is left.
    this.stream.on('error', () => {});
    const stopListening = whenAborted(options.signal, this.cancel);
    this.stream.on('metadata', (headers: Metadata) => this.notify('onHeaders', headers));
    this.trailers = new Promise((resolve) => {
      this.stream.on('status', ({ metadata }: StatusObject) => {
        stopListening();
        this.notify('onTrailers', metadata);
        resolve(metadata);
      });
    });
    if (method.requestStream) this.upload(input);
  }

  readonly cancel = (reason: unknown): void => {
    this.cancellation ??= { reason };
    this.stream.cancel();
  };

  /** Responses can wait to be read long after the status, and the signal counts until they are. */
  throwIfCancelled(): void {
    if (this.cancellation) throw this.cancellation.reason;
    this.options.signal?.throwIfAborted();
  }

  /** Waits for the status. Gives the trailers, or throws what went wrong on this side. */
  async finish(): Promise<Metadata> {
    const trailers = await this.trailers;
    // Waiting for the callback itself would never end if it waits for the call.
    if (this.hasAsyncCallback) await setImmediate();
    this.isFinished = true;
    this.throwIfCancelled();
    return trailers;
  }

  private upload(source: unknown): void {
    const stream = this.stream as Call as Call & Writable;
    const ending = new Ending();
    stream.on('status', ending.come);
    resetOnCancel(stream);
    send(source, stream, ending).then(
      () => stream.end(),
      (error) => ending.hasCome || this.cancel(error),
    );
  }

  /** A callback runs in an event handler, where what it throws would end the process. */
  private notify(name: 'onHeaders' | 'onTrailers', metadata: Metadata): void {
    const fail = (error: unknown): void => {
      if (this.isFinished) console.error(`${name} failed after its call had ended:`, error);
      else this.cancel(error);
    };
    try {
      const result: unknown = this.options[name]?.(metadata);
      if (!result) return;
      this.hasAsyncCallback = true;
      Promise.resolve(result).catch(fail);
    } catch (error) {
      fail(error);
    }
  }
}
