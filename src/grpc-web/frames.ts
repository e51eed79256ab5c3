import { Backlog } from '../framing/sources.js';
import { status } from '../service/status.js';
import { dataViewOf } from '../wire/bytes.js';
import { failedBy, ServiceError } from './status.js';

/** A byte of flags, then the length in four bytes, big-endian. */
const HEADER_SIZE = 5;
const COMPRESSED = 1;
const TRAILERS = 0x80;
/** Trailers have a limit of their own, so that a small limit on messages does not hide a status. */
const MAX_TRAILERS_SIZE = 2 ** 20;

export function toFrame(message: Uint8Array): Uint8Array {
  const frame = new Uint8Array(HEADER_SIZE + message.length);
  dataViewOf(frame).setUint32(1, message.length);
  frame.set(message, HEADER_SIZE);
  return frame;
}

/**
 * Yields each message of a reply's body as it arrives, and returns the trailers if it has any.
 * @param encoding The reply's `grpc-encoding`, which says how compressed frames are compressed.
 */
export async function* readFrames(
  chunks: AsyncIterable<Uint8Array>,
  maxMessageSize: number,
  encoding: string | null,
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
      const [flags] = bytes;
      const check = (size: number): number => checkedSize(size, flags, maxMessageSize);
      const end =
        bytes.length < HEADER_SIZE ? Infinity : HEADER_SIZE + check(dataViewOf(bytes).getUint32(1));
      if (end > bytes.length) {
        if (isEnd) malformed('was cut short');
        break;
      }
      backlog.drop(end);
      let body = bytes.subarray(HEADER_SIZE, end);
      if (flags & COMPRESSED) body = await decompress(body, encoding, check);
      if (flags & TRAILERS) trailers = parseTrailers(body);
      else yield body;
    }
  }
  return trailers;
}

function checkedSize(size: number, flags: number, maxMessageSize: number): number {
  if (flags & ~(COMPRESSED | TRAILERS)) malformed(`has a frame with the flags ${flags}`);
  const limit = flags & TRAILERS ? MAX_TRAILERS_SIZE : maxMessageSize;
  if (size <= limit) return size;
  const what = flags & TRAILERS ? 'the limit on trailers' : 'the maxMessageSize option';
  throw new ServiceError(
    status.RESOURCE_EXHAUSTED,
    `${size} bytes are more than ${what} (${limit})`,
  );
}

/** @param check Throws for a size over the limit, so that a small frame cannot fill the memory. */
async function decompress(
  body: Uint8Array,
  encoding: string | null,
  check: (size: number) => void,
): Promise<Uint8Array> {
  // Across origins the header may be hidden. Data that is not gzip then fails gzip's own checks.
  const format = encoding ?? 'gzip';
  const fix = "Turn off the server's compression of responses";
  if (format !== 'gzip' && format !== 'deflate') {
    malformed(`is compressed with ${format}, where only gzip and deflate can be read. ${fix}`);
  }
  if (typeof DecompressionStream !== 'function') {
    malformed(`is compressed, and this host has no DecompressionStream. ${fix}`);
  }
  const { readable, writable } = new DecompressionStream(format);
  const writer = writable.getWriter();
  // The readable side reports the same failure.
  Promise.all([writer.write(body as Uint8Array<ArrayBuffer>), writer.close()]).catch(() => {});
  const whole = new Backlog();
  const chunks = whole.fill(readable);
  const unreadable = (error: unknown): never =>
    failedBy(error, status.INTERNAL, `The reply cannot be decompressed as ${format}`);
  try {
    while (!(await chunks.next().catch(unreadable)).done) check(whole.bytes.length);
  } finally {
    await chunks.return();
  }
  return whole.bytes;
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
