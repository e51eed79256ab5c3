import { describe } from '../errors/describe.js';
import { isSource } from '../framing/sources.js';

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

/** A source of messages that is being read. */
export interface OpenSource {
  next(this: void): Promise<IteratorResult<unknown>>;
  /** Does not wait, and works while `next` is pending. */
  close(this: void): void;
}

/** The iterators of both kinds of stream close only after their next message, so go around them. */
export function open(source: unknown): OpenSource {
  if (!isSource(source)) {
    const expected = 'an array, a generator or a stream of messages';
    throw new TypeError(`Expected ${expected}, got ${describe(source)}`);
  }
  if ('getReader' in source) {
    const reader = source.getReader();
    const next = () => reader.read() as Promise<IteratorResult<unknown>>;
    return { next, close: () => quietly(() => reader.cancel()) };
  }
  const iterator =
    (source as Partial<AsyncIterable<unknown>>)[Symbol.asyncIterator]?.() ??
    (source as Iterable<unknown>)[Symbol.iterator]();
  return {
    async next() {
      const { done, value } = await iterator.next();
      return { done, value: await value };
    },
    close() {
      quietly(() => iterator.return?.());
      if ('pipe' in source) quietly(() => (source as { destroy?(): void }).destroy?.());
    },
  };
}

export function iteratorOf({ next, close }: OpenSource): AsyncIterableIterator<unknown> {
  const iterator: AsyncIterableIterator<unknown> = {
    next,
    return: async (value) => (close(), { done: true, value }),
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}

/** The call has an outcome already, which a failure to clean up does not change. */
function quietly(close: () => unknown): void {
  new Promise((resolve) => resolve(close())).catch(() => {});
}
