import type { Readable, Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Lifetime } from '../service/lifetime.js';
import { openFor } from '../service/streams.js';

/** A stream can take writes with no I/O, and a source that never waits would starve the process. */
const WRITES_PER_TURN = 16;

/** `@grpc/grpc-js` takes `''`, `0` or `false` for no message, and `null` for the end of a stream. */
class Envelope {
  constructor(readonly value: unknown) {}
}

/** Any other message stays as it is, since interceptors look at it. */
export const wrap = (message: unknown): unknown => message || new Envelope(message);

export const unwrap = (message: unknown): unknown =>
  message instanceof Envelope ? message.value : message;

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
  lifetime: Lifetime,
  split: (message: unknown) => Iterable<unknown> = (message) => [message],
): Promise<void> {
  const messages = openFor(lifetime, source);
  try {
    for (let count = 1; ; count++) {
      const { done, value } = await messages.next();
      if (done) return;
      for (const message of split(value)) await lifetime.wait(() => write(stream, message));
      if (count % WRITES_PER_TURN === 0) await setImmediate();
    }
  } catch (error) {
    messages.close();
    throw error;
  }
}

/** A message is serialized at some time before its callback, and only then may a source reuse it. */
function write(stream: Writable, message: unknown): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.write(wrap(message), (error) => (error ? reject(error) : resolve()));
  });
}
