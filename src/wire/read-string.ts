import { Fault } from '../errors/fault.js';
import { isLittleEndian } from './bits.js';
import { NodeBuffer } from './bytes.js';
import type { Reader } from './reader.js';

type Slice = (this: Uint8Array, start: number, end: number) => string;

const { utf8Slice, latin1Slice, ucs2Slice } = (NodeBuffer?.prototype ?? {}) as Record<
  string,
  Slice | undefined
>;
let decoder: InstanceType<typeof TextDecoder> | undefined;

// Up to this many bytes, looking at each costs less than a call into native code.
const SHORT_STRING = 64;

// Up to this many characters, String.fromCharCode costs less than such a call.
const TINY_STRING = 8;

// One native call decodes this many bytes for all the short ASCII strings in them. It is small
// because V8 lets a string of 13 or more characters keep the string that it was cut from alive.
const WINDOW = 512;

// Before Node 26, the native decoder takes up to five times as long as a loop once text is not ASCII.
const HAS_SLOW_DECODER =
  !!ucs2Slice && isLittleEndian && parseInt(globalThis.process?.versions?.node) < 26;
const UNITS_PER_CHUNK = 8192;

/** UTF-16 on its way to a string. */
const units = new Uint16Array(UNITS_PER_CHUNK + 1);
const unitBytes = new Uint8Array(units.buffer);

/** An array of each length, since `apply` is only fast on a plain array that it takes whole. */
const codeLists: number[][] = [];

/** Reads a length and UTF-8, refusing invalid text. */
export function readString(reader: Reader): string {
  const length = reader.length();
  const { bytes, pos: start } = reader;
  const end = (reader.pos = start + length);
  if (length > SHORT_STRING) return decodeLong(bytes, start, end);
  let bits = 0;
  let pos = start;
  for (; pos + 3 < end; pos += 4)
    bits |= bytes[pos] | bytes[pos + 1] | bytes[pos + 2] | bytes[pos + 3];
  for (; pos < end; pos++) bits |= bytes[pos];
  if (bits > 127) return decodeByHand(bytes, start, end);
  let offset = start - reader.windowStart;
  if (offset < 0 || offset + length > reader.window.length) {
    if (length <= TINY_STRING || !latin1Slice) return fromCodes(bytes, start, length);
    reader.window = latin1Slice.call(bytes, start, Math.min(start + WINDOW, reader.limit));
    reader.windowStart = start;
    offset = 0;
  }
  return reader.window.substring(offset, offset + length);
}

/** Any bytes, as one character each. */
export function readLatin1(bytes: Uint8Array, start: number, end: number): string {
  if (latin1Slice && end - start > TINY_STRING) return latin1Slice.call(bytes, start, end);
  let text = '';
  for (; start < end; start += UNITS_PER_CHUNK) {
    text += fromCodes(bytes, start, Math.min(end - start, UNITS_PER_CHUNK));
  }
  return text;
}

function fromCodes(source: Uint8Array | Uint16Array, start: number, length: number): string {
  if (length > SHORT_STRING) {
    return String.fromCharCode.apply(null, source.subarray(start, start + length) as never);
  }
  const codes = (codeLists[length] ??= Array.from({ length }, () => 0));
  for (let index = 0; index < length; index++) codes[index] = source[start + index];
  return String.fromCharCode.apply(null, codes);
}

function decodeLong(bytes: Uint8Array, start: number, end: number): string {
  // Three of eight samples tell another script from English with the odd accent.
  let highBytes = 0;
  if (HAS_SLOW_DECODER)
    for (let pos = start; pos < start + SHORT_STRING; pos += 8) highBytes += bytes[pos] >> 7;
  return highBytes > 2 ? decodeByHand(bytes, start, end) : decodeUtf8(bytes, start, end);
}

/** Needs nothing of the host, and gives the verdict on invalid text. */
function decodeByHand(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let pos = start; pos < end;) {
    let count = 0;
    while (pos < end && count < UNITS_PER_CHUNK) {
      let code = bytes[pos++];
      if (code > 127) {
        const following = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        let flaws = code < 0xc2 || code > 0xf4 || pos + following > end ? 1 : 0;
        code &= 63 >> following;
        for (const next = pos + following; pos < next && flaws === 0; pos++) {
          flaws = (bytes[pos] & 0xc0) ^ 0x80;
          code = (code << 6) | (bytes[pos] & 63);
        }
        if (following === 3) {
          code -= 0x10000;
          flaws |= code >>> 20;
          units[count++] = 0xd800 | (code >> 10);
          code = 0xdc00 | (code & 1023);
        } else if (following === 2 && (code < 0x800 || code >> 11 === 0xd800 >> 11)) {
          flaws = 1;
        }
        if (flaws !== 0) {
          const reason =
            "the text is not valid UTF-8. For binary data, declare the member as 'bytes'";
          throw new Fault('INVALID_UTF8', reason, start);
        }
      }
      units[count++] = code;
    }
    const isNative = ucs2Slice && count > 2 * TINY_STRING && isLittleEndian;
    text += isNative ? ucs2Slice.call(unitBytes, 0, count * 2) : fromCodes(units, 0, count);
  }
  return text;
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  let text = utf8Slice?.call(bytes, start, end);
  if (text === undefined && typeof TextDecoder === 'function') {
    decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    // Browsers do not decode a view of shared memory, so this copies.
    text = decoder.decode(bytes.slice(start, end));
  }
  // The native decoders leave U+FFFD wherever the text is invalid.
  return text?.includes('\ufffd') === false ? text : decodeByHand(bytes, start, end);
}
