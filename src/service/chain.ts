import { describe } from '../errors/describe.js';
import { invalidModel, ProtoError } from '../errors/errors.js';
import type { CalledMethod, InterceptedCall, Interceptor, Next } from './interceptor.js';
import { Lifetime } from './lifetime.js';
import type { Service } from './service.js';
import { iteratorOf, openFor, type OpenSource } from './streams.js';
import { TakenRequest } from './taken-request.js';

/** One call of a client or a server, as it goes into the interceptors. */
export interface Exchange {
  readonly method: CalledMethod;
  /** On a client, this is a `TakenRequest`, unless the requests are still to come. */
  readonly request: unknown;
  readonly headers: Headers | undefined;
  readonly lifetime: Lifetime;
  /** Makes one try with what the interceptors have passed on: sends the call, or runs its handler. */
  attempt(request: unknown, headers: Headers | undefined, lifetime: Lifetime): Promise<unknown>;
}

export type Chain = (exchange: Exchange) => Promise<unknown>;

/** What one interceptor has done with one call. */
interface Tries {
  readonly exchange: Exchange;
  /** By request, the try whose stream has been read. */
  readonly readers: Map<unknown, object>;
  failure?: unknown;
}

/** The tries are a property of the call, so that they come along in `{ ...call }`. */
const TRIES = Symbol('tries');
type Carrier = InterceptedCall & { [TRIES]?: Tries };

/** This key stands for every stream of requests but an array, since one may be made from another. */
const UPLOAD = {};

/** Each interceptor gets its `next` once, so it can keep things from call to call. */
export function chainOf(service: Service, interceptors: readonly Interceptor[] = []): Chain {
  if (interceptors.length === 0) {
    return (exchange) => exchange.attempt(exchange.request, exchange.headers, exchange.lifetime);
  }
  const first = interceptors.reduceRight((next, interceptor) => {
    const step = interceptor(next);
    if (typeof step === 'function') return guarded(step);
    const reason = `expected an interceptor to give (call) => ..., got ${describe(step)}`;
    invalidModel(service.name, reason);
  }, guarded(attempt));
  return (exchange) => {
    const { method, headers, request, lifetime } = exchange;
    const call = { service, method, headers, signal: lifetime.signal };
    return first(passedOn(call, request, exchange));
  };
}

export const exchangeOf = (call: InterceptedCall): Exchange => triesOf(call).exchange;

/** Copies a call. It does not read `call.request`, which would copy a taken request needlessly. */
function passedOn(call: object, request: unknown, exchange: Exchange): Carrier {
  const passed: Record<PropertyKey, unknown> = {};
  for (const key of Reflect.ownKeys(call)) {
    if (key !== 'request') passed[key] = Reflect.get(call, key);
  }
  // Each try starts from the same headers, whatever later interceptors did to the last.
  passed.headers = new Headers(passed.headers as Headers | undefined);
  passed[TRIES] = { exchange, readers: new Map() } satisfies Tries;
  const replace = (value: unknown): unknown =>
    Object.defineProperty(passed, 'request', { value, writable: true });
  return Object.defineProperty(passed, 'request', {
    ...(request instanceof TakenRequest
      ? { get: request.show, set: replace }
      : { value: request, writable: true }),
    enumerable: true,
    configurable: true,
  }) as object as Carrier;
}

/** The request that an interceptor has passed on, which is the taken one unless it was replaced. */
function requestOf(call: InterceptedCall, { request: taken }: Exchange): unknown {
  if (!(taken instanceof TakenRequest)) return call.request;
  const isUntouched = Object.getOwnPropertyDescriptor(call, 'request')?.get === taken.show;
  return isUntouched || taken.hasShown(call.request) ? taken : call.request;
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
    let request = requestOf(call, exchange);
    const isWhole = Array.isArray(request) || request instanceof TakenRequest;
    const key = method.requestStream && !isWhole ? UPLOAD : request;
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
    const result = await (async () => step(passedOn(call, request, exchange)))().catch(noteFailure);
    return method.responseStream ? claiming(openFor(exchange.lifetime, result)) : result;
  };
}

async function attempt(call: InterceptedCall): Promise<unknown> {
  const exchange = exchangeOf(call);
  const { lifetime } = exchange;
  // An interceptor's own signal can end a try sooner, but not make it outlast the call.
  const ofTry =
    call.signal === lifetime.signal ? lifetime : new Lifetime(lifetime).follow(call.signal);
  const result = await exchange.attempt(requestOf(call, exchange), call.headers, ofTry);
  if (!call.method.responseStream) return result;
  // A stream that fails before its first message fails here, where it can be tried again.
  const { next, close } = openFor(lifetime, result);
  const ahead = [await next()];
  return iteratorOf({ next: async () => ahead.pop() ?? next(), close });
}
