import { describe } from '../errors/describe.js';
import { invalidModel, ProtoError } from '../errors/errors.js';
import type { InterceptedCall, Interceptor, Next } from './interceptor.js';
import { Lifetime } from './lifetime.js';
import { iteratorOf, open, type OpenSource } from './streams.js';

/** What a transport brings to one call. */
export interface Exchange {
  readonly lifetime: Lifetime;
  /** Makes one try: sends the call, or runs its handler. */
  attempt(call: InterceptedCall): unknown;
}

export type Chain = (call: InterceptedCall, exchange: Exchange) => Promise<unknown>;

/** What one interceptor has done with one call. */
interface Tries {
  readonly exchange: Exchange;
  /** By request, the try whose stream has been read. */
  readonly readers: Map<unknown, object>;
  failure?: unknown;
}

/** A property, so that it comes along in `{ ...call }`. */
const TRIES = Symbol('tries');
type Carrier = InterceptedCall & { [TRIES]?: Tries };

/** Stands for every stream of requests but an array, since one may be made from another. */
const UPLOAD = {};

/** Each interceptor gets its `next` once, so it can keep things from call to call. */
export function chainOf(subject: string, interceptors: readonly Interceptor[] = []): Chain {
  const first = interceptors.reduceRight((next, interceptor) => {
    const step = interceptor(next);
    if (typeof step === 'function') return guarded(step);
    invalidModel(subject, `expected an interceptor to give (call) => ..., got ${describe(step)}`);
  }, guarded(attempt));
  return (call, exchange) => first(carrying(call, exchange));
}

export const exchangeOf = (call: InterceptedCall): Exchange => triesOf(call).exchange;

function carrying(call: InterceptedCall, exchange: Exchange): Carrier {
  return { ...call, [TRIES]: { exchange, readers: new Map() } };
}

function triesOf(call: Carrier): Tries {
  const reason = 'expected the call that it was given, or a copy such as { ...call, request }';
  return call?.[TRIES] ?? invalidModel('an interceptor', reason);
}

/** Refuses a further try that would lose requests or repeat responses. */
function guarded(step: Next): Next {
  return async (call) => {
    const tries = triesOf(call);
    const { exchange, readers } = tries;
    const { method } = call;
    let { request } = call;
    const key = method.requestStream && !Array.isArray(request) ? UPLOAD : request;
    const thisTry = {};
    const isFree = (): boolean => (readers.get(key) ?? thisTry) === thisTry;
    const refuse = (): never => {
      const reason =
        key === UPLOAD
          ? 'its stream of requests has been read. Only an array can be sent again'
          : 'its responses have been read, and would be repeated. To resume, pass a new request';
      const message = `Cannot try ${method.path} again: ${reason}`;
      throw new ProtoError('INVALID_ARGUMENT', message, { cause: tries.failure });
    };
    const claim = (): unknown => (isFree() ? readers.set(key, thisTry) : refuse());
    const noteFailure = (error: unknown): never => {
      throw (tries.failure = error);
    };
    const claiming = (source: OpenSource, close = source.close) =>
      iteratorOf({ next: async () => (claim(), source.next().catch(noteFailure)), close });

    exchange.lifetime.check();
    if (!isFree()) refuse();
    if (key === UPLOAD) {
      const requests = openFor(exchange.lifetime, request);
      request = claiming(requests, () => isFree() && (claim(), requests.close()));
    }
    // Each try starts from the same headers, whatever later interceptors did to the last.
    const passed = carrying({ ...call, request, headers: new Headers(call.headers) }, exchange);
    const result = await (async () => step(passed))().catch(noteFailure);
    return method.responseStream ? claiming(openFor(exchange.lifetime, result)) : result;
  };
}

async function attempt(call: InterceptedCall): Promise<unknown> {
  const exchange = exchangeOf(call);
  const { lifetime } = exchange;
  // An interceptor's own signal can end a try sooner, but not make it outlast the call.
  const { signal } =
    call.signal === lifetime.signal ? call : new Lifetime(lifetime.signal, call.signal);
  const result = await exchange.attempt({ ...call, signal });
  if (!call.method.responseStream) return result;
  // A stream that fails before its first message fails here, where it can be tried again.
  const { next, close } = openFor(lifetime, result);
  const ahead = [await next()];
  return iteratorOf({ next: async () => ahead.pop() ?? next(), close });
}

/** When the call ends, the source is closed, and reading it fails: it must not look complete. */
export function openFor(lifetime: Lifetime, source: unknown): OpenSource {
  const { next, close } = open(source);
  const forget = lifetime.onEnd(close);
  return {
    async next() {
      const result = await lifetime.wait(next);
      if (result.done) forget();
      return result;
    },
    close: () => (forget(), close()),
  };
}
