import { invalidArgument } from '../errors/fault.js';
import { asBytes, type BytesLike } from '../wire/bytes.js';

/** A Node stream, a web ReadableStream, or any iterable, sync or async. */
export type Source<T> =
  | Iterable<T>
  | AsyncIterable<T>
  | {
      getReader(): {
        read(): Promise<{ done: boolean; value?: T | undefined }>;
        cancel(): Promise<void>;
        releaseLock(): void;
      };
    };

/** Bytes, whole or as a source of chunks that may be cut anywhere. */
export type ByteSource = BytesLike | Source<BytesLike>;

export function isSource(input: unknown): input is Source<unknown> {
  if (typeof input !== 'object' || !input || ArrayBuffer.isView(input)) return false;
  return Symbol.asyncIterator in input || Symbol.iterator in input || 'getReader' in input;
}

/** Not every browser can iterate a ReadableStream. */
export async function* iterate(source: Source<unknown>): AsyncGenerator<unknown, void> {
  if (!('getReader' in source)) return yield* source;
  const reader = source.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().finally(() => reader.releaseLock());
  }
}

/** The bytes that have arrived and are still needed. */
export class Backlog {
  bytes: Uint8Array = new Uint8Array();
  /** Where `bytes` starts in the whole input. */
  base = 0;

  /** Pauses after each chunk, and a last time, with true, at the end of the input. */
  async *fill(input: unknown): AsyncGenerator<boolean, void> {
    if (isSource(input)) {
      for await (const chunk of iterate(input)) {
        this.append(asBytes(chunk));
        yield false;
      }
    } else if ((input as Blob | undefined)?.arrayBuffer) {
      const fix = '. Pass its `body`, its `stream()` or `await input.arrayBuffer()`';
      invalidArgument('bytes or a source of chunks', input, fix);
    } else this.bytes = asBytes(input);
    yield true;
  }

  drop(count: number): void {
    this.bytes = this.bytes.subarray(count);
    this.base += count;
  }

  /** Copies, since a source may reuse its chunk. Room follows what has come, never a length. */
  private append(chunk: Uint8Array): void {
    let { bytes } = this;
    const kept = bytes.length;
    const size = kept + chunk.length;
    if (bytes.byteOffset + size > bytes.buffer.byteLength) {
      (bytes = new Uint8Array(size + kept)).set(this.bytes);
    }
    (this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, size)).set(chunk, kept);
  }
}
