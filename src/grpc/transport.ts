// Moves the messages of one try with a `Client` of `@grpc/grpc-js`.
import {
  Metadata,
  type CallOptions as GrpcCallOptions,
  type Client,
  type ServiceError,
  type StatusObject,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import type { Writable } from 'node:stream';
import { Lifetime } from '../service/lifetime.js';
import { READ_AHEAD, type Attempt, type Transport } from '../service/transport.js';
import { adoptParent, checkedOptions, type CallOptions } from './call-options.js';
import { copyOf, forHttp2, toHeaders, withChanges } from './headers.js';
import { DEADLINE_SLACK, readAhead, resetOnCancel } from './private-fields.js';
import { corrected, serviceError } from './service-error.js';
import type { MethodDefinition } from './service.js';
import { receive, send, unwrap, wrap } from './streams.js';
import { isWatched, startListening } from './watchers.js';

type Call = EventEmitter & { cancel(): void };

/** Sixteen messages of this size take a few megabytes as objects, even in the worst case. */
const SMALL_MESSAGE = 1024;

export class NodeTransport implements Transport {
  readonly options: CallOptions;
  readonly headers: Headers | undefined;
  readonly parent: Lifetime | undefined;
  readonly isWatched: boolean;
  readonly deadlineSlack = DEADLINE_SLACK;
  readonly failure = serviceError;

  constructor(
    private readonly connection: Client,
    private readonly method: MethodDefinition,
    given: CallOptions,
  ) {
    const hasOwn = given?.interceptors?.length || given?.interceptor_providers?.length;
    this.isWatched = !!hasOwn || isWatched(connection);
    const options = (this.options = checkedOptions(method.path, given, this.isWatched));
    this.parent = adoptParent(options);
    if (options.metadata) this.headers = toHeaders((options.metadata = copyOf(options.metadata)));
  }

  callForOne(attempt: Attempt): Promise<unknown> {
    const { connection } = this;
    const method = this.methodOf(attempt, (bytes) => wrap(attempt.read(bytes)));
    const settings = this.settingsOf(attempt);
    return new Promise((resolve, reject) => {
      let failure: ServiceError | null | undefined;
      let response: unknown;
      const keep = (error: ServiceError | null, value?: unknown): void => {
        failure = error;
        response = value;
      };
      this.start(
        attempt,
        () =>
          this.method.requestStream
            ? connection.makeClientStreamRequest(...method, ...settings, keep)
            : connection.makeUnaryRequest(...method, wrap(attempt.request), ...settings, keep),
        () => (failure ? reject(corrected(failure)) : resolve(unwrap(response))),
      );
    });
  }

  async *callForMany(attempt: Attempt): AsyncGenerator<unknown, Metadata> {
    const { connection, isWatched } = this;
    const started: Call[] = [];
    // Interceptors of `@grpc/grpc-js` get objects as they arrive, so only small ones may pile up.
    const method = this.methodOf(attempt, (bytes) => {
      if (!isWatched) return bytes;
      if (bytes.length > SMALL_MESSAGE) started.forEach((call) => readAhead(call, 1));
      return wrap(attempt.read(bytes));
    });
    const settings = this.settingsOf(attempt);
    let onEnd!: (trailers: Metadata, failure?: ServiceError) => void;
    const end = new Promise<Parameters<typeof onEnd>>((resolve) => {
      onEnd = (...outcome) => resolve(outcome);
    });
    const call = this.start(
      attempt,
      () =>
        this.method.requestStream
          ? connection.makeBidiStreamRequest(...method, ...settings)
          : connection.makeServerStreamRequest(...method, wrap(attempt.request), ...settings),
      onEnd,
    );
    started.push(call);
    readAhead(call, READ_AHEAD);
    const messages = receive(call);
    // The stream's error is the status, which `end` gives too.
    for (let next; (next = await messages.next().catch(() => undefined)) && !next.done;) {
      yield isWatched ? unwrap(next.value) : attempt.read(next.value as Buffer);
    }
    const [trailers, failure] = await end;
    if (failure) throw corrected(failure);
    return trailers;
  }

  private methodOf({ write }: Attempt, deserialize: (bytes: Buffer) => unknown) {
    const serialize = (request: unknown) => write(unwrap(request)) as Buffer;
    return [this.method.path, serialize, deserialize] as const;
  }

  /** `@grpc/grpc-js` passes options that it does not know to its interceptors, so ours may stay. */
  private settingsOf({ headers, deadline }: Attempt) {
    const { options } = this;
    const metadata = headers
      ? forHttp2(withChanges(options.metadata, this.headers, headers))
      : new Metadata();
    const hasTime = deadline < Infinity || options.deadline !== undefined;
    return [metadata, (hasTime ? { ...options, deadline } : options) as GrpcCallOptions] as const;
  }

  /** Makes the call, sends its stream of requests if it has one, and cancels it with its try. */
  private start<Made extends Call>(
    { request, lifetime, notify, finished }: Attempt,
    make: () => Made,
    onEnd: (trailers: Metadata, failure?: ServiceError) => void,
  ): Made {
    // Sending ends with the status, though responses may wait to be read.
    const sending = this.method.requestStream ? new Lifetime(lifetime) : undefined;
    let call!: Made;
    let failure: ServiceError | undefined;
    let isEnded = false;
    let isNotifying: unknown;
    startListening(this.connection, make, (made) => {
      call = made;
      call.on('error', (error) => (failure ??= error));
      call.on('metadata', (headers: Metadata) => (isNotifying = notify('onHeaders', headers)));
      call.on('status', ({ code, metadata }: StatusObject) => {
        if (isEnded) return;
        isEnded = true;
        sending?.end();
        if (this.method.responseStream) finished(code);
        // An async callback gets a turn to fail the call. Waiting for it could be waiting for the call.
        if (notify('onTrailers', metadata) ?? isNotifying) setImmediate(onEnd, metadata, failure);
        else onEnd(metadata, failure);
      });
    });
    if (sending) {
      const stream = call as Call as Call & Writable;
      resetOnCancel(stream);
      send(request, stream, sending).then(
        () => stream.end(),
        (error) => sending.isOver || lifetime.end(error),
      );
    }
    lifetime.onEnd(() => isEnded || call.cancel());
    return call;
  }
}
