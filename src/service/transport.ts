// What stands between the one client path in client-call.ts and the two ways to a server.
import type { SharedCallOptions } from './client-options.js';
import type { Lifetime } from './lifetime.js';

/** The headers or trailers of a response: a `Metadata` on Node, and `Headers` over gRPC-Web. */
export interface ResponseMetadata {
  get(name: string): unknown;
}

/** The options of a call that the client path acts on. */
export interface CallSettings extends SharedCallOptions {
  signal?: AbortSignal | undefined;
  onHeaders?: ((headers: never) => unknown) | undefined;
  onTrailers?: ((trailers: never) => unknown) | undefined;
}

/** One try of a call, as a transport gets it. */
export interface Attempt {
  /** The message for `write`, or a source of them. */
  readonly request: unknown;
  readonly headers: Headers | undefined;
  /** The deadline to tell the server, or Infinity. */
  readonly deadline: number;
  /** The transport stops when this ends, and may end it with an error. */
  readonly lifetime: Lifetime;
  write(this: void, request: unknown): Uint8Array;
  /** A transport calls this only when the response is asked for, since objects take more than bytes. */
  read(this: void, response: Uint8Array): unknown;
  /** Runs a callback of the caller. It gives a promise, which never rejects, if the callback does. */
  notify(name: 'onHeaders' | 'onTrailers', metadata: ResponseMetadata): Promise<unknown> | void;
  /** Says that a stream's status has arrived, though responses may still wait to be read. */
  finished(code: number): void;
}

/** How many responses of a stream a transport takes in ahead of its reader, as bytes. */
export const READ_AHEAD = 16;

/** The way to the server for one call, whose options have been checked. */
export interface Transport {
  readonly options: CallSettings;
  /** Headers from the transport's own options. They rank between the client's and the call's. */
  readonly headers?: Headers | undefined;
  /** The lifetime of another call, with which this one ends. */
  readonly parent?: Lifetime | undefined;
  /** Whether code inside the transport looks at requests, which must then be objects. */
  readonly isWatched?: boolean;
  /** How many milliseconds the transport gets to report a deadline in its own words. */
  readonly deadlineSlack: number;
  /** Makes the kind of error that this transport's callers catch. */
  failure(code: number, details: string, extra?: { metadata?: never; cause?: unknown }): Error;
  callForOne(attempt: Attempt): Promise<unknown>;
  /** Yields the responses, and returns the trailers if the status is OK. */
  callForMany(attempt: Attempt): AsyncGenerator<unknown, ResponseMetadata>;
}
