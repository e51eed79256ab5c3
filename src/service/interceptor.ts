import type { Rule } from '../plan/validate.js';
import type { Method } from './methods.js';
import { pathOf, wireNameOf, type Service } from './service.js';

/** A class of the host. A program that only defines services may have no types for its host. */
export type HostClass<Name extends string> =
  typeof globalThis extends Record<
    Name,
    infer Type extends abstract new (...args: never) => unknown
  >
    ? Type
    : never;

/** A method, with its names. */
export interface CalledMethod extends Method {
  /** Its key in the service, such as `'find'`. */
  readonly key: string;
  /** Its name on the wire, such as `'Find'`. */
  readonly name: string;
  /** Such as `'/Shop.Orders/Find'`. */
  readonly path: string;
}

/** A call on its way through interceptors. To change a property, pass on `{ ...call, request }`. */
export interface InterceptedCall {
  /** The service that is called. */
  readonly service: Service;
  /** The method that is called. */
  readonly method: CalledMethod;
  /** The request's headers, which may be changed. Those that end in `-bin` hold base64 text. */
  readonly headers: InstanceType<HostClass<'Headers'>>;
  /** The request, or an iterable of them if the method has a `requestStream`. */
  readonly request: unknown;
  /** Aborts when the call is over: cancelled, past its deadline or answered. */
  readonly signal: InstanceType<HostClass<'AbortSignal'>>;
}

/**
 * Goes on with a call, and gives its response. For a `responseStream` it gives an async iterable,
 * once the first message or the end has come.
 */
export type Next = (call: InterceptedCall) => Promise<unknown>;

/**
 * Stands around every call of a client or a server. The first of a list is the outermost.
 * @example const retry: Interceptor = (next) => (call) => next(call).catch(() => next(call));
 */
export type Interceptor = (next: Next) => Next;

/** @internal */
export const INTERCEPTORS_RULE: Rule = {
  expected: 'a list of (next) => (call) => ... Give those of @grpc/grpc-js to its Client or Server',
  test: (value) =>
    Array.isArray(value) && value.every((each) => typeof each === 'function' && each.length < 2),
};

/** @internal */
export function calledMethod(service: Service, key: string): CalledMethod {
  const method = service.methods[key];
  return { ...method, key, name: wireNameOf(key, method), path: pathOf(service, key) };
}
