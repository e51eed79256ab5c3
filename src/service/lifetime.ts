/** A longer delay would make a timer fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

type Listener = (reason: unknown) => void;

const abortError = (): Error =>
  Object.assign(new Error('This operation was aborted'), { name: 'AbortError' });

/** The reason for an ordinary end. It is shared, since making an error is slow beside a call. */
let over: Error | undefined;

/** Why a signal has aborted. React Native's does not say. */
const reasonOf = ({ reason }: AbortSignal): unknown =>
  reason === undefined ? abortError() : reason;

/** The calls that share a signal share one listener, since Node warns of a leak at eleven. */
const followers = new WeakMap<AbortSignal, { listeners: Set<Listener>; onAbort(): void }>();

/** Calls `listener` when the signal aborts. The result stops listening. */
function whenAborted(signal: AbortSignal, listener: Listener): () => void {
  if (!followers.has(signal)) {
    const listeners = new Set<Listener>();
    const onAbort = (): void => listeners.forEach((each) => each(reasonOf(signal)));
    followers.set(signal, { listeners, onAbort });
  }
  const { listeners, onAbort } = followers.get(signal)!;
  if (listeners.size === 0) signal.addEventListener('abort', onAbort);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) signal.removeEventListener('abort', onAbort);
  };
}

/** Calls `listener` at a time as from `Date.now()`, or now if it is past. The result stops that. */
export function whenPassed(deadline: number, listener: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const watch = (): void => {
    const remaining = deadline - Date.now();
    if (remaining > 0) timer = setTimeout(watch, Math.min(remaining, MAX_DELAY));
    else listener();
  };
  if (deadline < Infinity) watch();
  return () => clearTimeout(timer);
}

/** The time from the start of a call, or of one try of it, to its end. */
export class Lifetime {
  isOver = false;
  private reason: unknown;
  private controller: AbortController | undefined;
  private readonly listeners = new Set<Listener>();

  /** @param outer This lifetime ends with it at the latest. */
  constructor(outer?: Lifetime) {
    if (outer) this.onEnd(outer.onEnd(this.end));
  }

  /** It is made on demand, since aborting a signal is slow beside a short call. */
  get signal(): AbortSignal {
    if (!this.controller) {
      const controller = (this.controller = new AbortController());
      this.onEnd((reason) => {
        if (!('reason' in controller.signal)) Object.assign(controller.signal, { reason });
        controller.abort(reason);
      });
    }
    return this.controller.signal;
  }

  readonly end = (reason: unknown = (over ??= abortError())): void => {
    if (this.isOver) return;
    this.isOver = true;
    this.reason = reason;
    for (const listener of this.listeners) listener(reason);
  };

  /** Ends this lifetime when a signal aborts, with the signal's reason. */
  follow(signal: AbortSignal | undefined): this {
    if (signal?.aborted) this.end(reasonOf(signal));
    else if (signal) this.onEnd(whenAborted(signal, this.end));
    return this;
  }

  /** Calls `listener` at the end, or now if that is past. The result stops listening. */
  onEnd(listener: Listener): () => void {
    if (this.isOver) listener(this.reason);
    else this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Throws the reason for the end, if it has come. */
  check(): void {
    if (this.isOver) throw this.reason;
  }

  /** Waits no longer than the lifetime, even for something that knows nothing of it. */
  wait<T>(start: () => T | PromiseLike<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.check();
      const stop = this.onEnd(reject);
      Promise.resolve(start()).then(
        (value) => (stop(), resolve(value)),
        (error) => (stop(), reject(error)),
      );
    });
  }
}
