import { Fault } from '../errors/fault.js';
import { NodeBuffer } from './bytes.js';
import type { Reader } from './reader.js';

type Slice = (this: Uint8Array, start: number, end: number) => string;

const utf8Slice = (NodeBuffer?.prototype as { utf8Slice?: Slice } | undefined)?.utf8Slice;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** Reads a length and UTF-8, refusing invalid text. */
export function readString(reader: Reader): string {
  const length = reader.length();
  const start = reader.pos;
  reader.pos = start + length;
  return decodeUtf8(reader.bytes, start, start + length);
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  // The lenient decoder is the faster one, and leaves U+FFFD wherever the strict one would throw.
  const text = utf8Slice?.call(bytes, start, end);
  if (text !== undefined && !text.includes('\ufffd')) return text;
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    // Browsers do not decode a view of shared memory, so this copies.
    return decoder.decode(new Uint8Array(bytes.subarray(start, end)));
  } catch {
    const reason = "the text is not valid UTF-8. For binary data, declare the member as 'bytes'";
    throw new Fault('INVALID_UTF8', reason, start);
  }
}
