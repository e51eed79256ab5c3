import { NodeBuffer } from './bytes.js';
import { varintSize } from './tags.js';
import { endLongLength } from './write.js';
import type { Writer } from './writer.js';

type Utf8Write = (this: Uint8Array, text: string, offset: number, length: number) => number;

const utf8Write = (NodeBuffer?.prototype as { utf8Write?: Utf8Write } | undefined)?.utf8Write;
const encoder = typeof TextEncoder === 'function' ? new TextEncoder() : undefined;

// At three bytes a character this many still fit a one-byte length. It is also about where the
// native encoder overtakes a loop.
const SHORT_STRING = 42;

/** Writes a length and UTF-8. A lone surrogate becomes U+FFFD. */
export function writeString(writer: Writer, pos: number, text: string): number {
  const length = text.length;
  if (length > SHORT_STRING) return writeLongString(writer, pos, text);
  const bytes = writer.reserve(pos, length * 3 + 1);
  const start = pos + 1;
  const lastFour = length - 4;
  let index = 0;
  // ASCII goes four characters at a time. The last four may overlap, which saves a second loop.
  for (const { view } = writer; index <= lastFour; index = Math.min(index + 4, lastFour)) {
    const even = text.charCodeAt(index) | (text.charCodeAt(index + 2) << 16);
    const odd = text.charCodeAt(index + 1) | (text.charCodeAt(index + 3) << 16);
    if (((even | odd) & ~0x7f007f) !== 0) break;
    view.setInt32(start + index, even | (odd << 8), true);
    if (index === lastFour) {
      bytes[pos] = length;
      return start + length;
    }
  }
  const end = encodeFrom(index, text, bytes, start + index);
  bytes[pos] = end - start;
  return end;
}

function writeLongString(writer: Writer, pos: number, text: string): number {
  const room = text.length * 3;
  const start = pos + varintSize(text.length);
  const bytes = writer.reserve(pos, room + 5);
  let end = start;
  if (utf8Write) end += utf8Write.call(bytes, text, start, room);
  else if (encoder?.encodeInto) end += encoder.encodeInto(text, bytes.subarray(start)).written;
  else end = encodeFrom(0, text, bytes, start);
  return endLongLength(writer, pos, start, end);
}

function encodeFrom(index: number, text: string, bytes: Uint8Array, pos: number): number {
  for (const length = text.length; index < length; index++) {
    let code = text.charCodeAt(index);
    if (code < 0x80) {
      bytes[pos++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[pos++] = 0xc0 | (code >> 6);
    } else {
      if ((code & 0xf800) === 0xd800) {
        code = text.codePointAt(index)!;
        if (code < 0x10000) code = 0xfffd;
      }
      if (code < 0x10000) {
        bytes[pos++] = 0xe0 | (code >> 12);
      } else {
        index++;
        bytes[pos++] = 0xf0 | (code >> 18);
        bytes[pos++] = 0x80 | ((code >> 12) & 63);
      }
      bytes[pos++] = 0x80 | ((code >> 6) & 63);
    }
    bytes[pos++] = 0x80 | (code & 63);
  }
  return pos;
}
