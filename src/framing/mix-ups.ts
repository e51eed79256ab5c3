import type { ErrorCode } from '../errors/errors.js';
import { Reader, type Limits } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { PrefixStyle, readPrefix, type Framing } from './prefix.js';

/** What a payload that failed to parse seems to be instead, if anything. `offset` is the fault's. */
export function mixUpOf(
  bytes: Uint8Array,
  code: ErrorCode,
  offset: number,
  limits: Limits,
): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 64));
  if (head.startsWith('\x1f\x8b')) return 'gzip: decompress it first';
  if (/^(\xef\xbb\xbf)?[[{]\s*["[\]{}\d-]/.test(head)) return 'JSON text';
  if (/^[\w+/-]{2,}=*\s*$/.test(head) && head.length > 3) return 'base64 text: decode it first';
  if (code === 'MALFORMED' && !bytes.subarray(offset).some(Boolean)) {
    return 'a message with zero padding: pass only the bytes that were written';
  }
  // Frames with tags are a message too, so they count only if the very first tag was refused.
  const maxField = code === 'WRONG_WIRE_TYPE' && offset === 0 ? 1 : 0;
  // Base128 comes last, since it takes the zeros of a fixed prefix for empty frames.
  for (const [name, style] of Object.entries(PrefixStyle).reverse()) {
    for (let fieldNumber = 0; style && fieldNumber <= maxField; fieldNumber++) {
      if (isFramed(bytes, { style, fieldNumber }, limits)) {
        return `a message behind a ${name} length prefix: use deserializeItems`;
      }
    }
  }
  return undefined;
}

/** Whether the bytes are whole frames of well-formed fields. No user code runs to find out. */
function isFramed(bytes: Uint8Array, framing: Framing, limits: Limits): boolean {
  try {
    for (let pos = 0; pos < bytes.length;) {
      const frame = readPrefix(bytes, pos, framing, limits);
      if (!frame || (pos = frame.end) > bytes.length) return false;
      const reader = new Reader(bytes, frame.start, pos, limits);
      while (reader.pos < pos) skipField(reader, reader.tag());
    }
    return true;
  } catch {
    return false;
  }
}
