import type { Metadata, ServerUnaryCall } from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import { invalidModel } from '../errors/errors.js';
import { exchangeOf } from '../service/chain.js';
import type { InterceptedCall } from '../service/interceptor.js';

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

/** In an interceptor of `addService`: the context of the call, for its peer or its trailers. */
export function contextOf(call: InterceptedCall): CallContext {
  const { context } = exchangeOf(call) as { context?: CallContext };
  return context ?? invalidModel('contextOf', 'only a call on a server has a context');
}

/** Something that each call on a server has its own of, such as its user. */
export interface ContextValue<T> {
  /** Gives a call its value, usually in an interceptor. */
  set(call: InterceptedCall | CallContext, value: T): void;
  /** The value of a call. It throws if none was set, so a missing interceptor lets nobody in. */
  get(call: InterceptedCall | CallContext): T;
}

/**
 * A typed value that an interceptor hands to a handler.
 * @param name What errors call it.
 * @example const currentUser = contextValue<User>('user');
 */
export function contextValue<T>(name: string): ContextValue<T> {
  const values = new WeakMap<object, T>();
  // Each try has a context of its own. One that a test made up may have no call.
  const keyOf = (call: InterceptedCall | CallContext): object =>
    'method' in call ? contextOf(call).call : (call.call ?? call);
  return {
    set: (call, value) => void values.set(keyOf(call), value),
    get(call) {
      if (!values.has(keyOf(call))) invalidModel(name, 'no interceptor has set it for this call');
      return values.get(keyOf(call))!;
    },
  };
}
