/**
 * A generator's `return` waits for a pending `next`, so it cannot end a call that is idle. This one
 * aborts `left` first, and the pending `next` then ends the iteration.
 */
export function leavable<T>(
  generate: (left: AbortSignal) => AsyncGenerator<T, void>,
): AsyncIterableIterator<T> {
  const left = new AbortController();
  const responses = generate(left.signal);
  const next = responses.next.bind(responses);
  const leave = responses.return.bind(responses);
  const endIfLeft = (error: unknown): IteratorResult<T, void> => {
    if (left.signal.aborted) return { done: true, value: undefined };
    throw error;
  };
  responses.next = () => next().catch(endIfLeft);
  responses.return = (value) => (left.abort(), leave(value));
  return responses;
}

/** Calls `listener` when the signal aborts, or now if it has. The result stops listening. */
export function whenAborted(
  signal: AbortSignal | undefined,
  listener: (reason: unknown) => void,
): () => void {
  const onAbort = (): void => listener(signal?.reason);
  if (signal?.aborted) onAbort();
  else signal?.addEventListener('abort', onAbort, { once: true });
  return () => signal?.removeEventListener('abort', onAbort);
}
