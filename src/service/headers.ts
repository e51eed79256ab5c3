import { isPlainObject } from '../errors/describe.js';
import type { HeadersSource } from './client-options.js';

/** These describe one connection or one message, and come along when headers are forwarded. */
export const HOP_HEADERS = [
  'connection',
  'content-encoding',
  'content-length',
  'content-type',
  'expect',
  'grpc-encoding',
  'grpc-message',
  'grpc-status',
  'grpc-timeout',
  'host',
  'http2-settings',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
];

type HeadersFunction = Extract<HeadersSource, (path: string) => unknown>;

/** The headers of one call, from the client's options and the call's. Later ones replace earlier. */
export class CallHeaders {
  private readonly sources: (Headers | HeadersFunction)[] = [];
  isComputed = false;

  /** Headers that are given as they are get copied now, since the caller may go on to change them. */
  constructor(...sources: (HeadersSource | undefined)[]) {
    for (const source of sources) {
      if (typeof source === 'function') this.isComputed = true;
      if (source) this.sources.push(typeof source === 'function' ? source : copyOf(source));
    }
  }

  /** The headers, if none come from a function. */
  get constant(): Headers | undefined {
    return this.sources.length > 1 ? merged(this.sources) : (this.sources[0] as Headers);
  }

  async compute(path: string): Promise<Headers> {
    const lists = this.sources.map(async (each) =>
      typeof each === 'function' ? each(path) : each,
    );
    return merged(await Promise.all(lists));
  }
}

function copyOf(list: unknown): Headers {
  const entries = isPlainObject(list) ? Object.entries(list) : list;
  if (!Array.isArray(entries)) return new Headers(entries as Headers);
  // `Headers` would send a token that is not set as "undefined", and refuse HTTP/2's `:path`.
  return new Headers(entries.filter(([name, value]) => value != null && name[0] !== ':'));
}

function merged(lists: unknown[]): Headers {
  const headers = new Headers();
  for (const list of lists) copyOf(list).forEach((value, name) => headers.set(name, value));
  return headers;
}

/** A token may be new by the next try. What an interceptor has set stays. */
export function refresh(headers: Headers, first: Headers, now: Headers): void {
  merged([first, now]).forEach((_, name) => {
    if (headers.get(name) !== first.get(name)) return;
    if (now.has(name)) headers.set(name, now.get(name)!);
    else headers.delete(name);
  });
}
