import { describe } from '../errors/describe.js';
import { isSource } from '../framing/sources.js';
import type { Lifetime } from './lifetime.js';

/** A source of messages that is being read. */
export interface OpenSource {
  next(this: void): Promise<IteratorResult<unknown>>;
  /** It does not wait, and works while `next` is pending. */
  close(this: void): void;
}

interface NodeStream {
  on?(event: 'error', listener: (error: unknown) => void): void;
  destroy?(): void;
}

interface Observer {
  next?(value: unknown): void;
  error?(error: unknown): void;
  complete?(): void;
}

/** The iterators of both kinds of stream close only after their next message, so go around them. */
function readerOf(source: unknown): OpenSource {
  if (!isSource(source)) {
    const expected = 'an array, a generator or a stream of messages';
    throw new TypeError(`Expected ${expected}, got ${describe(source)}`);
  }
  if ('getReader' in source) {
    const reader = source.getReader();
    const next = () => reader.read() as Promise<IteratorResult<unknown>>;
    return { next, close: () => quietly(() => reader.cancel()) };
  }
  const stream = 'pipe' in source ? (source as NodeStream) : undefined;
  // A Node stream that fails before it is read ends the process, unless something listens.
  let failure: { error: unknown } | undefined;
  stream?.on?.('error', (error) => (failure ??= { error }));
  const iterator =
    (source as Partial<AsyncIterable<unknown>>)[Symbol.asyncIterator]?.() ??
    (source as Iterable<unknown>)[Symbol.iterator]();
  return {
    async next() {
      if (failure) throw failure.error;
      const { done, value } = await iterator.next();
      return { done, value: await value };
    },
    close() {
      quietly(() => iterator.return?.());
      quietly(() => stream?.destroy?.());
    },
  };
}

/** When the call ends, the source is closed, and reading it fails: it must not look complete. */
export function openFor(lifetime: Lifetime, source: unknown): OpenSource {
  const reader = readerOf(source);
  let isOpen = true;
  const close = (): void => {
    if (isOpen) reader.close();
    isOpen = false;
  };
  const forget = lifetime.onEnd(close);
  return {
    async next() {
      const result = await lifetime.wait(reader.next);
      if (result.done) forget();
      return result;
    },
    close: () => (forget(), close()),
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

/**
 * The stream that a caller gets. A generator's `return` waits for a pending `next`, so it cannot end
 * a call that is idle. This one ends the call first, and the pending `next` then ends the iteration.
 */
export function responseStream(
  lifetime: Lifetime,
  start: () => Promise<unknown>,
): AsyncIterableIterator<unknown> {
  const responses = (async function* () {
    try {
      yield* (await start()) as AsyncIterable<unknown>;
    } finally {
      lifetime.end();
    }
  })();
  const next = responses.next.bind(responses);
  const leave = responses.return.bind(responses);
  let isLeft = false;
  const endIfLeft = (error: unknown): IteratorResult<unknown, void> => {
    if (isLeft) return { done: true, value: undefined };
    throw error;
  };
  responses.next = () => next().catch(endIfLeft);
  responses.return = (value) => ((isLeft = true), lifetime.end(), leave(value));
  // RxJS looks for one of these two keys. Without them, it leaves only at the next message.
  const observable = () => ({ subscribe: (observer: Observer) => subscribe(responses, observer) });
  const { observable: key = '@@observable' } = Symbol as { observable?: symbol };
  return Object.assign(responses, { '@@observable': observable, [key]: observable });
}

function subscribe(responses: AsyncGenerator<unknown, void>, observer: Observer): object {
  let isSubscribed = true;
  const forward = async (): Promise<void> => {
    for await (const response of responses) if (isSubscribed) observer.next?.(response);
  };
  forward().then(
    () => isSubscribed && observer.complete?.(),
    (error) => isSubscribed && observer.error?.(error),
  );
  return { unsubscribe: () => ((isSubscribed = false), void responses.return()) };
}

/** The call has an outcome already, which a failure to clean up does not change. */
function quietly(close: () => unknown): void {
  new Promise((resolve) => resolve(close())).catch(() => {});
}
