import { callable, type Rule } from '../plan/validate.js';
import { INTERCEPTORS_RULE, type HostClass, type Interceptor } from './interceptor.js';

/** The record is the type of the `headers` of a request to Node's HTTP server. */
type HeaderList =
  | ConstructorParameters<HostClass<'Headers'>>[0]
  | Readonly<Record<string, string | readonly string[] | undefined>>;

/** Headers as `fetch` takes them, or a function that gives them for each try, by the call's path. */
export type HeadersSource = HeaderList | ((path: string) => HeaderList | Promise<HeaderList>);

/** The options that the clients of both transports have. */
export interface SharedClientOptions {
  /** Sent with every call. */
  headers?: HeadersSource | undefined;
  /** How many milliseconds a call may take, with all its tries. By default there is no limit. */
  timeoutMs?: number | undefined;
  /** They stand around every call, the first one outermost. */
  interceptors?: readonly Interceptor[] | undefined;
}

/** The options that a call has on both transports. */
export interface SharedCallOptions {
  /** The request's headers. They replace the client's headers of the same names. */
  headers?: HeadersSource | undefined;
  /** Replaces the client's. `Infinity` is no limit. With a `deadline` too, the earlier counts. */
  timeoutMs?: number | undefined;
  /** When the call fails with `DEADLINE_EXCEEDED`: a Date, or a time as from `Date.now()`. */
  deadline?: Date | number | undefined;
}

/** @internal */
export const positive: Rule = {
  expected: 'a positive number',
  test: (value) => typeof value === 'number' && value > 0,
};

/** @internal */
export const SHARED_CALL_RULES = {
  headers: {
    expected: 'an object, Headers or a function',
    // `Headers` would take the inner workings of a `Metadata` for its entries.
    test: (value) => Object(value) === value && !('getMap' in (value as object)),
  },
  timeoutMs: positive,
  deadline: {
    expected: 'a Date or a number',
    test: (value) => {
      const time = value?.valueOf();
      return typeof time === 'number' && !Number.isNaN(time);
    },
  },
  signal: {
    expected: 'an AbortSignal',
    test: (value) =>
      typeof (value as AbortSignal | null)?.aborted === 'boolean' &&
      typeof (value as AbortSignal).addEventListener === 'function',
  },
  onHeaders: callable,
  onTrailers: callable,
} satisfies Record<string, Rule>;

/** @internal */
export const SHARED_CLIENT_RULES: Record<keyof SharedClientOptions, Rule> = {
  headers: SHARED_CALL_RULES.headers,
  timeoutMs: positive,
  interceptors: INTERCEPTORS_RULE,
};
