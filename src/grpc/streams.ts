import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';

/** The messages to send: an array, a generator or any other iterable. */
export type Messages<T> = Iterable<T> | AsyncIterable<T>;

/** Plain `for await` would destroy the stream at its end, and with it the other direction. */
export function receive(stream: Readable): AsyncIterableIterator<object> {
  return stream.iterator({ destroyOnReturn: false });
}

/** Writes no faster than the peer reads. Rejects, and closes the source, once `ended` aborts. */
export async function send(
  messages: Messages<object>,
  stream: Writable,
  ended: AbortSignal,
): Promise<void> {
  for await (const message of messages) {
    ended.throwIfAborted();
    if (stream.write(message)) continue;
    await once(stream, 'drain', { signal: ended });
    // A stream can drain into a buffer with no I/O, and a source that never waits would starve it.
    await setImmediate();
  }
}
