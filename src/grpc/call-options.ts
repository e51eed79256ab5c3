import {
  propagate,
  status,
  type CallOptions as GrpcCallOptions,
  type Metadata,
} from '@grpc/grpc-js';
import type { EventEmitter } from 'node:events';
import { asOptions } from '../contracts/declarations.js';
import { checkOptions, text, type Rule } from '../plan/validate.js';
import { SHARED_CALL_RULES, type SharedCallOptions } from '../service/client-options.js';
import { Lifetime } from '../service/lifetime.js';
import { cached } from '../types/cache.js';
import type { CallContext } from './context.js';
import { serviceError } from './service-error.js';

type OtherOptions = Omit<GrpcCallOptions, 'parent' | 'deadline'>;
type OtherOptionsOrUndefined = { [Name in keyof OtherOptions]?: OtherOptions[Name] | undefined };

/** The options of one call: these, and those of `@grpc/grpc-js`, such as `credentials`. */
export interface CallOptions extends OtherOptionsOrUndefined, SharedCallOptions {
  /** The request's headers, as `@grpc/grpc-js` has them. */
  metadata?: Metadata | undefined;
  /** A handler's `context.call`. This call then has its deadline, and is cancelled with it. */
  parent?: GrpcCallOptions['parent'] | CallContext['call'] | undefined;
  /** Cancels the call, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Gets the response's headers, if the server sends any. */
  onHeaders?: ((headers: Metadata) => void) | undefined;
  /** Gets the response's trailers, when the call ends. */
  onTrailers?: ((trailers: Metadata) => void) | undefined;
}

const having = (method: string, expected: string): Rule => ({
  expected,
  test: (value) => typeof Object(value)[method] === 'function',
});

const functions: Rule = {
  expected: 'a list of functions',
  test: (value) => Array.isArray(value) && value.every((each) => !each || each.call),
};

const RULES: Record<keyof CallOptions, Rule> = {
  ...SHARED_CALL_RULES,
  metadata: having('getMap', 'a Metadata'),
  parent: having('getDeadline', "a handler's context.call"),
  credentials: having('generateMetadata', 'CallCredentials'),
  host: text,
  propagate_flags: { expected: 'an integer', test: Number.isInteger },
  interceptors: functions,
  interceptor_providers: functions,
};

/**
 * A checked copy of the options of a call. As for `@grpc/grpc-js`, null is an option that is not set.
 * @param isWatched Whether interceptors of `@grpc/grpc-js` run, which may have options of their own.
 * @internal
 */
export function checkedOptions(path: string, given: CallOptions, isWatched: boolean): CallOptions {
  const entries = Object.entries(asOptions(path, given)).filter(([, value]) => value !== null);
  const checked = entries.filter(([name, value]) =>
    isWatched ? Object.hasOwn(RULES, name) : value !== undefined,
  );
  if (checked.length > 0) checkOptions(path, Object.fromEntries(checked), RULES);
  return Object.fromEntries(entries);
}

const parentLifetimes = new WeakMap<object, Lifetime>();

/**
 * Takes over a parent's deadline into the options, and gives the parent's lifetime. `@grpc/grpc-js`
 * would miss a parent that has ended already, and add a listener to it for each call.
 * @internal
 */
export function adoptParent(options: CallOptions): Lifetime | undefined {
  const { parent, deadline = Infinity, propagate_flags: flags = propagate.DEFAULTS } = options;
  if (!parent) return undefined;
  options.propagate_flags = flags & ~(propagate.DEADLINE | propagate.CANCELLATION);
  const parentDeadline = Number(parent.getDeadline());
  if (flags & propagate.DEADLINE) options.deadline = Math.min(Number(deadline), parentDeadline);
  if (!(flags & propagate.CANCELLATION)) return undefined;
  return cached(parentLifetimes, parent, () => {
    const lifetime = new Lifetime();
    const end = (): void =>
      lifetime.end(
        Date.now() >= parentDeadline
          ? serviceError(status.DEADLINE_EXCEEDED, 'Deadline exceeded')
          : serviceError(status.CANCELLED, 'Cancelled by parent call'),
      );
    if (parent.cancelled) end();
    else (parent as object as EventEmitter).once('cancelled', end);
    return lifetime;
  });
}
