import {
  propagate,
  status,
  type CallOptions as GrpcCallOptions,
  type Metadata,
} from '@grpc/grpc-js';
import { setMaxListeners, type EventEmitter } from 'node:events';
import { checkOptions } from '../plan/validate.js';
import { deadlineOf } from '../service/client-call.js';
import {
  SHARED_CALL_RULES,
  type SharedCallOptions,
  type SharedClientOptions,
} from '../service/client-options.js';
import { cached } from '../types/cache.js';
import type { CallContext } from './context.js';
import { deadlineExceeded, serviceError } from './service-error.js';

/** The options of one call: these, and those of `@grpc/grpc-js`, such as `credentials`. */
export interface CallOptions
  extends Omit<GrpcCallOptions, 'parent' | 'deadline'>, SharedCallOptions {
  /** The request's headers, as `@grpc/grpc-js` has them. */
  metadata?: Metadata;
  /** A handler's `context.call`. This call then has its deadline, and is cancelled with it. */
  parent?: GrpcCallOptions['parent'] | CallContext['call'];
  /** Cancels the call, which then fails with the signal's reason. */
  signal?: AbortSignal;
  /** Gets the response's headers, if the server sends any. */
  onHeaders?: (headers: Metadata) => void;
  /** Gets the response's trailers, when the call ends. */
  onTrailers?: (trailers: Metadata) => void;
}

/** `@grpc/grpc-js` ends the process for a deadline that its header cannot hold. */
const LAST_DEADLINE = Date.UTC(10_000, 0);

/**
 * The options for a call that starts now, with every limit on its time as the `deadline`.
 * @internal
 */
export function withDeadline(
  path: string,
  client: SharedClientOptions,
  options: CallOptions,
): CallOptions {
  const { timeoutMs, headers } = options;
  const parent = parentOf(options, propagate.DEADLINE);
  const hasOnlyDeadline =
    timeoutMs === undefined && !client.timeoutMs && headers === undefined && !parent;
  if (hasOnlyDeadline && Number(options.deadline ?? 0) < LAST_DEADLINE) return options;
  const given = { timeoutMs, headers, deadline: options.deadline ?? undefined };
  checkOptions(path, given, SHARED_CALL_RULES);
  const deadline = Math.min(deadlineOf(client, options), Number(parent?.getDeadline() ?? Infinity));
  return { ...options, deadline: deadline < LAST_DEADLINE ? deadline : Infinity };
}

function parentOf(options: CallOptions, flag: propagate): GrpcCallOptions['parent'] {
  const flags = options.propagate_flags ?? propagate.DEFAULTS;
  return flags & flag ? (options.parent as GrpcCallOptions['parent']) : undefined;
}

const parentSignals = new WeakMap<object, AbortSignal>();

/**
 * Aborts with the call's parent. `@grpc/grpc-js` misses one that has ended already.
 * @internal
 */
export function parentSignalOf(options: CallOptions): AbortSignal | undefined {
  const parent = parentOf(options, propagate.CANCELLATION);
  if (!parent) return undefined;
  return cached(parentSignals, parent, () => {
    const controller = new AbortController();
    const abort = (): void =>
      controller.abort(
        Date.now() >= Number(parent.getDeadline())
          ? deadlineExceeded()
          : serviceError(status.CANCELLED, 'Cancelled by parent call'),
      );
    setMaxListeners(0, controller.signal);
    if (parent.cancelled) abort();
    else (parent as EventEmitter).once('cancelled', abort);
    return controller.signal;
  });
}
