import { whenAborted } from '../service/responses.js';
import type { CallOptions } from './options.js';
import { ServiceError, status } from './status.js';

/** A longer delay would make a timer fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Ends a call when its signal aborts, its deadline passes or its reader leaves. */
export class Lifetime {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private readonly deadline: number;
  private readonly stopListening: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor({ signal, deadline = Infinity }: CallOptions, left?: AbortSignal) {
    this.deadline = Number(deadline);
    this.stopListening = whenAborted(signal, (reason) => this.controller.abort(reason));
    whenAborted(left, () => this.end());
    if (this.deadline < Infinity) this.watchDeadline();
  }

  /** For the header `grpc-timeout`, which has at most eight digits. */
  timeout(): string | undefined {
    const ms = Math.max(1, Math.ceil(this.deadline - Date.now()));
    if (ms < 1e8) return `${ms}m`;
    return ms < 1e11 - 1000 ? `${Math.ceil(ms / 1000)}S` : undefined;
  }

  check(): void {
    if (this.signal.aborted) throw this.signal.reason;
  }

  /** Waits no longer than the call lasts, even for something that knows nothing of the signal. */
  async wait<T>(start: () => T | Promise<T>): Promise<T> {
    this.check();
    let stopListening = (): void => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        stopListening = whenAborted(this.signal, reject);
        Promise.resolve(start()).then(resolve, reject);
      });
    } finally {
      stopListening();
    }
  }

  end(): void {
    clearTimeout(this.timer);
    this.stopListening();
    this.controller.abort();
  }

  private watchDeadline(): void {
    const remaining = this.deadline - Date.now();
    if (remaining > 0) {
      this.timer = setTimeout(() => this.watchDeadline(), Math.min(remaining, MAX_DELAY));
    } else this.controller.abort(new ServiceError(status.DEADLINE_EXCEEDED, 'Deadline exceeded'));
  }
}
