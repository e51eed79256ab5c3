import type { Readable, Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { isSource } from '../framing/sources.js';
import { open } from '../service/streams.js';
import type { Ending } from './ending.js';
import { wrap } from './envelopes.js';

/** A stream can take writes with no I/O, and a source that never waits would starve the process. */
const WRITES_PER_TURN = 16;

/** Plain `for await` would destroy the stream at its end, and with it the other direction. */
export function receive(stream: Readable): AsyncIterableIterator<unknown> {
  return stream.iterator({ destroyOnReturn: false });
}

/**
 * Writes the messages of a source no faster than the peer reads them. Rejects, and closes the
 * source, as soon as the call ends.
 * @param split Gives the messages to write for one of the source's.
 */
export async function send(
  source: unknown,
  stream: Writable,
  ending: Ending,
  split: (message: unknown) => Iterable<unknown> = (message) => [message],
): Promise<void> {
  const messages = open(source);
  // Racing each step against one promise would keep every message until the call ends.
  let interrupt: (reason: unknown) => void = () => {};
  ending.listener = () => interrupt(ending.signal.reason);
  const step = <T>(start: () => T | PromiseLike<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      ending.throwIfCome();
      interrupt = reject;
      Promise.resolve(start()).then(resolve, reject);
    });
  try {
    for (let count = 1; ; count++) {
      const { done, value } = await step(messages.next);
      if (done) return;
      for (const message of split(value)) await step(() => write(stream, message));
      if (count % WRITES_PER_TURN === 0) await setImmediate();
    }
  } catch (error) {
    messages.close();
    throw error;
  } finally {
    ending.listener = undefined;
  }
}

/** For a source whose call never started. */
export function discard(source: unknown): void {
  if (isSource(source)) open(source).close();
}

/** A message is serialized at some time before its callback, and only then may a source reuse it. */
function write(stream: Writable, message: unknown): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.write(wrap(message), (error) => (error ? reject(error) : resolve()));
  });
}
