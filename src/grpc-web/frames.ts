import { Backlog } from '../framing/sources.js';
import { dataViewOf } from '../wire/bytes.js';
import { failedBy, ServiceError, status } from './status.js';

/** A byte of flags, then the length in four bytes, big-endian. */
const HEADER_SIZE = 5;
const MESSAGE = 0;
const TRAILERS = 0x80;
/** Trailers have a limit of their own, so that a small limit on messages does not hide a status. */
const MAX_TRAILERS_SIZE = 2 ** 20;

export function toFrame(message: Uint8Array): Uint8Array {
  const frame = new Uint8Array(HEADER_SIZE + message.length);
  dataViewOf(frame).setUint32(1, message.length);
  frame.set(message, HEADER_SIZE);
  return frame;
}

/** Yields each message of a reply's body as it arrives, and returns the trailers if it has any. */
export async function* readFrames(
  chunks: AsyncIterable<Uint8Array>,
  maxMessageSize: number,
): AsyncGenerator<Uint8Array, Headers | undefined> {
  const backlog = new Backlog();
  let trailers: Headers | undefined;
  async function* untilBroken(): AsyncGenerator<Uint8Array, void> {
    try {
      yield* chunks;
    } catch (error) {
      // The server has said how the call went. UNAVAILABLE would invite a second try.
      if (!trailers || (error as ServiceError | null)?.code !== status.UNAVAILABLE) throw error;
    }
  }
  for await (const isEnd of backlog.fill(untilBroken())) {
    while (backlog.bytes.length) {
      if (trailers) malformed('goes on after its trailers');
      const { bytes } = backlog;
      const end = bytes.length < HEADER_SIZE ? Infinity : endOfFrame(bytes, maxMessageSize);
      if (end > bytes.length) {
        if (isEnd) malformed('was cut short');
        break;
      }
      backlog.drop(end);
      const body = bytes.subarray(HEADER_SIZE, end);
      if (bytes[0] === MESSAGE) yield body;
      else trailers = parseTrailers(body);
    }
  }
  return trailers;
}

function endOfFrame(bytes: Uint8Array, maxMessageSize: number): number {
  const [flags] = bytes;
  if (flags !== MESSAGE && flags !== TRAILERS) {
    malformed(flags & 0x7e ? `has a frame with the flags ${flags}` : 'has a compressed frame');
  }
  const size = dataViewOf(bytes).getUint32(1);
  const limit = flags === MESSAGE ? maxMessageSize : MAX_TRAILERS_SIZE;
  if (size <= limit) return HEADER_SIZE + size;
  const what = flags === MESSAGE ? 'the maxMessageSize option' : 'the limit on trailers';
  throw new ServiceError(
    status.RESOURCE_EXHAUSTED,
    `${size} bytes are more than ${what} (${limit})`,
  );
}

function parseTrailers(bytes: Uint8Array): Headers {
  const trailers = new Headers();
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  try {
    for (const line of text.split(/\r?\n/).filter(Boolean)) {
      const [name, ...value] = line.split(':');
      // React Native's `Headers` do not trim.
      trailers.append(name, value.join(':').trim());
    }
  } catch (error) {
    failedBy(error, status.INTERNAL, 'The reply has malformed trailers');
  }
  return trailers;
}

function malformed(reason: string): never {
  throw new ServiceError(status.INTERNAL, `The reply ${reason}`);
}
