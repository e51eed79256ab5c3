// The one path of a client's calls. A transport only moves the messages of each try.
import { invalidModel } from '../errors/errors.js';
import { chainOf, type Chain } from './chain.js';
import type { SharedClientOptions } from './client-options.js';
import { CallHeaders, refresh } from './headers.js';
import { calledMethod, type CalledMethod } from './interceptor.js';
import { Lifetime, whenPassed } from './lifetime.js';
import type { MessageSerializer } from './model.js';
import type { Service } from './service.js';
import { LENGTH_TRAILER, status } from './status.js';
import { iteratorOf, openFor, responseStream } from './streams.js';
import { TakenRequest } from './taken-request.js';
import type { Attempt, ResponseMetadata, Transport } from './transport.js';

/** A Node server overflows at 25 days, and would take such a timeout for one that is over. */
const MAX_SENT_TIMEOUT = 2e9;

/** What a kind of client brings to one method. */
export interface Route {
  readonly request: MessageSerializer;
  readonly response: MessageSerializer;
  /** Throws if the options of a call are wrong. */
  transportFor(options: never): Transport;
}

/** The functions of a client, one for each method. */
export function clientOf(
  service: Service,
  client: SharedClientOptions,
  routeOf: (method: CalledMethod) => Route,
): Record<string, unknown> {
  const chain = chainOf(service, client.interceptors);
  const methods = Object.keys(service.methods).map((key) => {
    const method = calledMethod(service, key);
    const route = routeOf(method);
    const call = (request: unknown, options: unknown = {}): unknown => {
      const lifetime = new Lifetime();
      let start: () => Promise<unknown>;
      try {
        // The source is closed with the call, even if that gets no further than this.
        if (method.requestStream && !Array.isArray(request)) {
          request = iteratorOf(openFor(lifetime, request));
        }
        const made = new ClientCall(method, route, client, lifetime, request, options);
        start = () => made.start(chain);
      } catch (error) {
        start = () => Promise.reject(error);
      }
      return method.responseStream ? responseStream(lifetime, start) : oneResponse(lifetime, start);
    };
    return [key, call];
  });
  return Object.fromEntries(methods);
}

async function oneResponse(lifetime: Lifetime, start: () => Promise<unknown>): Promise<unknown> {
  try {
    const response = await start();
    if (response !== undefined) return response;
    invalidModel('an interceptor', 'it gave no response. Return what next(call) gives');
  } finally {
    lifetime.end();
  }
}

/** A call with all its tries. It takes its request and its options when it is made. */
class ClientCall {
  private readonly transport: Transport;
  private readonly headers: CallHeaders;
  private readonly taken: TakenRequest | undefined;
  private deadline = Infinity;
  private stopTimer: (() => void) | undefined;

  constructor(
    private readonly method: CalledMethod,
    private readonly route: Route,
    private readonly client: SharedClientOptions,
    private readonly lifetime: Lifetime,
    private readonly request: unknown,
    options: unknown,
  ) {
    const transport = (this.transport = route.transportFor(options as never));
    this.headers = new CallHeaders(client.headers, transport.headers, transport.options.headers);
    if (!method.requestStream || Array.isArray(request)) {
      this.taken = new TakenRequest(request, method.requestStream, route.request);
    }
  }

  /** A stream starts when it is first read, and so does its time. */
  async start(chain: Chain): Promise<unknown> {
    const { method, lifetime, transport } = this;
    const { signal, deadline, timeoutMs = this.client.timeoutMs } = transport.options;
    lifetime.follow(signal);
    if (transport.parent) lifetime.onEnd(transport.parent.onEnd(lifetime.end));
    const timeUp = timeoutMs ? Date.now() + Math.ceil(timeoutMs) : Infinity;
    this.deadline = Math.min(Number(deadline ?? Infinity), timeUp);
    this.checkTime();

    const { isComputed } = this.headers;
    const compute = () => lifetime.wait(() => this.headers.compute(method.path));
    const first = isComputed ? await compute() : this.headers.constant;
    let tries = 0;
    const attempt = async (request: unknown, headers: Headers | undefined, outer: Lifetime) => {
      if (tries++ > 0) {
        this.checkTime();
        if (isComputed) refresh(headers!, first!, await compute());
      }
      return this.attempt(request, headers, new Lifetime(outer));
    };
    return new Promise((resolve, reject) => {
      // Interceptors get a turn to answer for a call that has ended, but cannot hold it.
      const stop = lifetime.onEnd((reason) => setTimeout(() => reject(reason)));
      chain({
        method,
        request: this.taken ?? this.request,
        headers: first,
        lifetime,
        attempt,
      }).then(
        (result) => (stop(), resolve(result)),
        (error) => (stop(), reject(error)),
      );
    });
  }

  /** Throws if the call is over or its deadline has passed. Otherwise the timer runs from here on. */
  private checkTime(): void {
    if (this.deadline < Infinity && Date.now() >= this.deadline) this.expire();
    this.lifetime.check();
    this.startTimer();
  }

  private startTimer(): void {
    if (this.deadline === Infinity) return;
    // A failure that is on its way to the caller gets there first.
    const time = Math.max(this.deadline + this.transport.deadlineSlack, Date.now() + 2);
    this.stopTimer?.();
    this.lifetime.onEnd((this.stopTimer = whenPassed(time, () => this.expire())));
  }

  private expire(): void {
    this.lifetime.end(this.transport.failure(status.DEADLINE_EXCEEDED, 'Deadline exceeded'));
  }

  private attempt(request: unknown, headers: Headers | undefined, lifetime: Lifetime): unknown {
    const { transport, route, taken, deadline } = this;
    if (taken && request === taken) request = transport.isWatched ? taken.show() : taken.current;
    const converting =
      <From, To>(what: string, convert: (value: From) => To) =>
      (value: From): To => {
        try {
          return convert(value);
        } catch (cause) {
          const details = `${what}: ${(cause as Error | null)?.message ?? cause}`;
          const failure = transport.failure(status.INTERNAL, details, { cause });
          lifetime.end(failure);
          throw failure;
        }
      };
    const attempt: Attempt = {
      request,
      headers,
      deadline: deadline - Date.now() > MAX_SENT_TIMEOUT ? Infinity : deadline,
      lifetime,
      write: converting('Cannot write the request', (message) =>
        (taken ?? route.request).serialize(message),
      ),
      read: converting('Cannot read the response', route.response.deserialize),
      notify: (name, metadata) => this.notify(name, metadata, lifetime),
      // The deadline is for the server's work, and not for a reader that is slow.
      finished: (code) => {
        if (code !== status.DEADLINE_EXCEEDED && !lifetime.isOver) this.stopTimer?.();
      },
    };
    if (this.method.responseStream) return this.responsesOf(attempt);
    return lifetime.wait(() => transport.callForOne(attempt)).finally(lifetime.end);
  }

  private responsesOf(attempt: Attempt): AsyncIterableIterator<unknown> {
    const { lifetime } = attempt;
    const responses = this.transport.callForMany(attempt);
    let length = 0;
    let isComplete = false;
    const next = async (): Promise<IteratorResult<unknown>> => {
      try {
        if (!isComplete) {
          const result = await lifetime.wait(() => responses.next());
          if (!result.done) {
            if (this.method.isByteStream) length += (result.value as Uint8Array).length;
            return result;
          }
          if (this.method.isByteStream) this.checkLength(length, result.value);
          isComplete = true;
          lifetime.end();
        }
        return { done: true, value: undefined };
      } catch (error) {
        lifetime.end(error);
        // What interceptors do about the failure counts against the deadline again.
        this.startTimer();
        throw error;
      }
    };
    return iteratorOf({ next, close: lifetime.end });
  }

  /** The trailer that counts the bytes of a byte stream is optional. */
  private checkLength(length: number, trailers: ResponseMetadata): void {
    const [stated] = [trailers.get(LENGTH_TRAILER)].flat();
    if (!stated || Number(stated) === length) return;
    const details = `The stream had ${length} bytes, but its ${LENGTH_TRAILER} trailer says ${stated}`;
    throw this.transport.failure(status.DATA_LOSS, details, { metadata: trailers as never });
  }

  /** A callback may run in an event handler, where what it throws would end the process. */
  private notify(
    name: 'onHeaders' | 'onTrailers',
    metadata: ResponseMetadata,
    lifetime: Lifetime,
  ): Promise<unknown> | void {
    const fail = (error: unknown): void => {
      if (lifetime.isOver) console.error(`${name} failed after its call had ended:`, error);
      else lifetime.end(error);
    };
    try {
      const result = this.transport.options[name]?.(metadata as never);
      if (result) return Promise.resolve(result).catch(fail);
    } catch (error) {
      fail(error);
    }
  }
}
