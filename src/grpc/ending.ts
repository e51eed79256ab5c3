/** How long a timer of ours waits beyond a deadline, so that `@grpc/grpc-js` has the first word. */
export const DEADLINE_SLACK = 10;

/**
 * The end of a call. An AbortController would do, but aborting one is slow beside a short call,
 * so there is one only for a handler that asks for the signal.
 */
export class Ending {
  private controller: AbortController | undefined;
  hasCome = false;
  /** For the one sender that a call has on each side. */
  listener: (() => void) | undefined;

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.hasCome) this.controller.abort();
    return this.controller.signal;
  }

  readonly come = (): void => {
    this.hasCome = true;
    this.controller?.abort();
    this.listener?.();
  };

  throwIfCome(): void {
    if (this.hasCome) throw this.signal.reason;
  }
}
