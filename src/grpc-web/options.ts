import { callable, type Rule } from '../plan/validate.js';
import {
  positive,
  SHARED_CLIENT_RULES,
  type SharedCallOptions,
  type SharedClientOptions,
} from '../service/client-options.js';

/** The options of a gRPC-Web client. */
export interface ClientOptions extends SharedClientOptions {
  /** Where the server is, such as `'https://example.com'`. A page can also give `'/api'`. */
  baseUrl: string | URL;
  /** Whether a browser sends cookies, as for `fetch`. Another origin needs `'include'`. */
  credentials?: 'omit' | 'same-origin' | 'include' | undefined;
  /** Stands in for the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** The most bytes that one response message may have. The default is 4 MiB. */
  maxMessageSize?: number | undefined;
}

/** The options of one call. */
export interface CallOptions extends SharedCallOptions {
  /** Cancels the call, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Gets the response's headers, unless the status is all that the server sends. */
  onHeaders?: ((headers: Headers) => void) | undefined;
  /** Gets the response's trailers, when the server ends the call. */
  onTrailers?: ((trailers: Headers) => void) | undefined;
}

const baseUrl: Rule = {
  expected: "a URL such as 'https://example.com' or '/api', with no query",
  test: (value) =>
    (typeof value === 'string' || value instanceof URL) &&
    /^((https?:\/|\.*)\/[^?#]*)?$/i.test(String(value)),
};

export const CLIENT_RULES: Record<keyof ClientOptions, Rule> = {
  baseUrl,
  ...SHARED_CLIENT_RULES,
  credentials: ['omit', 'same-origin', 'include'],
  fetch: callable,
  maxMessageSize: positive,
};
