import {
  Metadata,
  status,
  type CallOptions as GrpcCallOptions,
  type Client,
  type ServiceError,
  type StatusObject,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import { Readable, type Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { LENGTH_TRAILER, lengthMismatch } from '../service/byte-streams.js';
import type { SharedClientOptions } from '../service/client-options.js';
import { reasonOf, whenAborted, whenPassed } from '../service/lifetime.js';
import { parentSignalOf, withDeadline, type CallOptions } from './call-options.js';
import { mayBeHeld, resetOnCancel } from './private-fields.js';
import { startListening } from './early-events.js';
import { DEADLINE_SLACK, Ending } from './ending.js';
import { unwrap, wrap } from './envelopes.js';
import { forHttp2 } from './headers.js';
import { corrected, deadlineExceeded, serviceError } from './service-error.js';
import type { MethodDefinition } from './service.js';
import { discard, receive, send } from './streams.js';

/** A method, and the way to its server. */
export interface Route extends MethodDefinition {
  readonly client: SharedClientOptions;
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
  let failure: ServiceError | null | undefined;
  let response: unknown;
  const keep = (error: ServiceError | null, value?: unknown): void => {
    failure = error;
    response = value;
  };
  const call = new RunningCall(route, input, options, (options) =>
    route.requestStream
      ? connection.makeClientStreamRequest(...methodOf(route), ...settingsOf(options), keep)
      : connection.makeUnaryRequest(...methodOf(route), wrap(input), ...settingsOf(options), keep),
  );
  await call.finish();
  if (failure) throw corrected(failure);
  return unwrap(response);
}

export async function* callForMany(
  route: Route,
  input: unknown,
  options: CallOptions,
  left?: AbortSignal,
): AsyncGenerator<unknown, void> {
  const { connection } = route;
  const call = new RunningCall(route, input, options, (options) =>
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
    if (error !== call.failure) call.cancel(error);
  } finally {
    call.stream.cancel();
  }
  const metadata = await call.finish();
  if (call.failure) throw corrected(call.failure);
  const details = route.isByteStream && lengthMismatch(length, metadata.get(LENGTH_TRAILER)[0]);
  if (details) throw serviceError(status.DATA_LOSS, details, metadata);
}

function methodOf(method: MethodDefinition) {
  return [method.path, method.requestSerialize, method.responseDeserialize] as const;
}

/** `@grpc/grpc-js` passes options that it does not know to interceptors, so ours may stay. */
function settingsOf(options: CallOptions) {
  const metadata = options.metadata ? forHttp2(options.metadata) : new Metadata();
  return [metadata, options as GrpcCallOptions] as const;
}

/** Sends the requests of a call, and keeps the first failure that arises on this side. */
class RunningCall<Stream extends Call> {
  stream!: Stream;
  /** The status as an error, unless it is OK. */
  failure: ServiceError | undefined;
  private readonly ending = new Ending();
  private onStatus!: (trailers: Metadata) => void;
  private readonly trailers = new Promise<Metadata>((resolve) => (this.onStatus = resolve));
  private cancellation: { reason: unknown } | undefined;
  private hasAsyncCallback = false;
  private isFinished = false;

  constructor(
    route: Route,
    input: unknown,
    private readonly options: CallOptions,
    start: (options: CallOptions) => Stream,
  ) {
    try {
      this.throwIfCancelled();
      options = withDeadline(route.path, route.client, options);
      startListening(
        route.connection,
        () => start(options),
        (stream) => this.listen(stream),
      );
    } catch (error) {
      if (route.requestStream) discard(input);
      throw error;
    }
    if (route.requestStream) this.upload(input);
    // A second timer makes a call 5% slower, so only one that `@grpc/grpc-js` may forget has it.
    const needsTimer = options.deadline !== undefined && mayBeHeld(this.stream);
    const deadline = needsTimer ? Number(options.deadline) + DEADLINE_SLACK : Infinity;
    if (options.signal || options.parent || deadline < Infinity) this.watch(options, deadline);
  }

  readonly cancel = (reason: unknown): void => {
    this.cancellation ??= { reason };
    this.stream.cancel();
    // A call that an interceptor of `@grpc/grpc-js` holds gets no status, not even for this.
    if (!this.ending.hasCome) void setImmediate().then(() => this.abandon());
  };

  /** Responses can wait to be read long after the status, and the signal counts until they are. */
  throwIfCancelled(): void {
    if (this.cancellation) throw this.cancellation.reason;
    if (this.options.signal?.aborted) throw reasonOf(this.options.signal);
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

  private listen(stream: Stream): void {
    this.stream = stream;
    // A stream's error may come before its loop starts, or after it is left.
    stream.on('error', (error) => (this.failure ??= error));
    stream.on('metadata', (headers: Metadata) => this.notify('onHeaders', headers));
    stream.on('status', ({ metadata }: StatusObject) => this.end(metadata));
  }

  private watch(options: CallOptions, deadline: number): void {
    if (this.ending.hasCome) return;
    const stops = [
      whenAborted(options.signal, this.cancel),
      whenAborted(parentSignalOf(options), this.cancel),
      whenPassed(deadline, () => this.cancel(deadlineExceeded())),
    ];
    this.stream.on('status', () => stops.forEach((stop) => stop()));
  }

  private end(trailers: Metadata): void {
    if (this.ending.hasCome) return;
    this.ending.come();
    this.notify('onTrailers', trailers);
    this.onStatus(trailers);
  }

  private abandon(): void {
    if (this.ending.hasCome) return;
    if (this.stream instanceof Readable) this.stream.push(null);
    this.stream.emit('status', serviceError(status.CANCELLED, 'Cancelled on client'));
  }

  private upload(source: unknown): void {
    const stream = this.stream as Call as Call & Writable;
    resetOnCancel(stream);
    send(source, stream, this.ending).then(
      () => stream.end(),
      (error) => this.ending.hasCome || this.cancel(error),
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
