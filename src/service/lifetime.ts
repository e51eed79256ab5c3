/** A longer delay would make a timer fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

type Listener = (reason: unknown) => void;

const abortError = (): Error =>
  Object.assign(new Error('This operation was aborted'), { name: 'AbortError' });

/** The reason for an ordinary end. It is shared, since making an error is slow beside a call. */
let over: Error | undefined;

/** Why a signal has aborted. React Native's does not say. */
export function reasonOf({ reason }: AbortSignal): unknown {
  return reason === undefined ? abortError() : reason;
}

/** Calls `listener` when the signal aborts, or now if it has. The result stops listening. */
export function whenAborted(signal: AbortSignal | undefined, listener: Listener): () => void {
  const onAbort = (): void => listener(reasonOf(signal!));
  if (signal?.aborted) onAbort();
  else signal?.addEventListener('abort', onAbort, { once: true });
  return () => signal?.removeEventListener('abort', onAbort);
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

/** The time from the start of a call to its end, which comes early if one of some signals aborts. */
export class Lifetime {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  /** Not the signal's own, of which Node warns when there are more than ten. */
  private readonly listeners = new Set<Listener>();

  constructor(...signals: (AbortSignal | undefined)[]) {
    for (const signal of signals) if (signal) this.onEnd(whenAborted(signal, this.end));
  }

  readonly end = (reason: unknown = (over ??= abortError())): void => {
    const { signal } = this;
    if (signal.aborted) return;
    if (!('reason' in signal)) Object.assign(signal, { reason });
    this.controller.abort(reason);
    for (const listener of this.listeners) listener(reasonOf(signal));
  };

  /** Ends at a deadline, with the error that `expired` makes. */
  until(deadline: number, expired: () => Error): this {
    this.onEnd(whenPassed(deadline, () => this.end(expired())));
    return this;
  }

  /** As `whenAborted`. */
  onEnd(listener: Listener): () => void {
    if (this.signal.aborted) listener(reasonOf(this.signal));
    else this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  check(): void {
    if (this.signal.aborted) throw reasonOf(this.signal);
  }

  /** Waits no longer than the call lasts, even for something that knows nothing of the signal. */
  async wait<T>(start: () => T | Promise<T>): Promise<T> {
    this.check();
    let stopListening = (): void => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        stopListening = this.onEnd(reject);
        Promise.resolve(start()).then(resolve, reject);
      });
    } finally {
      stopListening();
    }
  }
}
