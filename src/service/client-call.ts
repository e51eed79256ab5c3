// What the clients of both transports do around a call.
import { isPlainObject } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { openFor, type Chain, type Exchange } from './chain.js';
import type { HeadersSource, SharedCallOptions, SharedClientOptions } from './client-options.js';
import type { CalledMethod } from './interceptor.js';
import type { Service } from './service.js';
import { iteratorOf, leavable } from './streams.js';

/** A Node server overflows at 25 days, and would take such a timeout for one that is over. */
const MAX_TIMEOUT = 2e9;

/** The time at which a call that starts now must end, or Infinity. */
export function deadlineOf(client: SharedClientOptions, call: SharedCallOptions): number {
  const timeout = call.timeoutMs ?? client.timeoutMs ?? Infinity;
  const deadline = Number(call.deadline ?? Infinity);
  return timeout > MAX_TIMEOUT ? deadline : Math.min(deadline, Date.now() + Math.ceil(timeout));
}

/** A later source replaces the headers of an earlier one. */
export async function headersOf(sources: HeadersSource[], path: string): Promise<Headers> {
  const lists = sources.map(async (source) => (isFunction(source) ? source(path) : source));
  return merged(await Promise.all(lists));
}

const isFunction = (source: HeadersSource) => typeof source === 'function';

function merged(lists: HeadersSource[]): Headers {
  const headers = new Headers();
  for (const list of lists as Headers[]) {
    // `Headers` would send a token that is not set as the text "undefined".
    const given = isPlainObject(list)
      ? Object.entries(list).filter(([, value]) => value != null)
      : list;
    new Headers(given as Headers).forEach((value, name) => headers.set(name, value));
  }
  return headers;
}

/** A method of a client that has interceptors. */
export interface InterceptedRoute {
  readonly service: Service;
  readonly method: CalledMethod;
  readonly chain: Chain;
}

export interface ClientExchange extends Exchange {
  readonly headers: HeadersSource[];
}

/** @param begin Called as the call starts, which for a stream is when it is first read. */
export function callThrough(
  route: InterceptedRoute,
  request: unknown,
  begin: (left?: AbortSignal) => ClientExchange,
): unknown {
  if (route.method.responseStream) {
    return leavable(async function* (left) {
      const exchange = begin(left);
      try {
        yield* (await start(route, request, exchange)) as AsyncIterable<unknown>;
      } finally {
        exchange.lifetime.end();
      }
    });
  }
  return (async () => {
    const exchange = begin();
    const response = await start(route, request, exchange).finally(exchange.lifetime.end);
    if (response !== undefined) return response;
    invalidModel('an interceptor', 'it gave no response. Return what next(call) gives');
  })();
}

async function start(
  { service, method, chain }: InterceptedRoute,
  request: unknown,
  { lifetime, attempt, headers: sources }: ClientExchange,
): Promise<unknown> {
  // The source is closed with the call, even if that gets no further than this.
  if (method.requestStream && !Array.isArray(request))
    request = iteratorOf(openFor(lifetime, request));
  lifetime.check();
  const isComputed = sources.some(isFunction);
  const compute = () => lifetime.wait(() => headersOf(sources, method.path));
  // Nothing is awaited without need, since the caller may go on to change its request.
  const headers = isComputed ? await compute() : merged(sources);
  let tries = 0;
  const exchange: Exchange = {
    lifetime,
    async attempt(call) {
      if (isComputed && tries++ > 0) refresh(call.headers, headers, await compute());
      return attempt(call);
    },
  };
  return new Promise((resolve, reject) => {
    // Interceptors get a turn to answer for a call that has ended, but cannot hold it.
    const stop = lifetime.onEnd((reason) => setTimeout(() => reject(reason)));
    const call = { service, method, headers, request, signal: lifetime.signal };
    chain(call, exchange).finally(stop).then(resolve, reject);
  });
}

/** A token may be new by the next try. What an interceptor has set stays. */
function refresh(headers: Headers, first: Headers, now: Headers): void {
  merged([first, now]).forEach((_, name) => {
    if (headers.get(name) !== first.get(name)) return;
    if (now.has(name)) headers.set(name, now.get(name)!);
    else headers.delete(name);
  });
}
