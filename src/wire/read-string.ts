import { Fault } from '../errors/fault.js';
import { isLittleEndian } from './bits.js';
import { NodeBuffer } from './bytes.js';
import type { Reader } from './reader.js';
import { sizeOfText } from './sizes.js';

type Slice = (this: Uint8Array, start: number, end: number) => string;

const { utf8Slice, latin1Slice, ucs2Slice } = (NodeBuffer?.prototype ?? {}) as Record<
  string,
  Slice | undefined
>;
let decoder: InstanceType<typeof TextDecoder> | undefined;

// Up to this many bytes, looking at each costs less than a call into native code.
const SHORT_STRING = 64;

// Looking the size up keeps the cost of `maxMemory` on short strings near 2% instead of 7%.
const SHORT_SIZES = Uint8Array.from({ length: SHORT_STRING + 1 }, (_, length) =>
  sizeOfText(length),
);

// Up to this many characters, String.fromCharCode costs less than such a call.
const TINY_STRING = 8;

// One native call decodes this many bytes for all the short ASCII strings in them. It is small
// because V8 lets a string of 13 or more characters keep the string that it was cut from alive.
const WINDOW = 512;
const COPIED_STRING = 12;

// Before Node 26, the native decoder takes up to five times as long as a loop once text is not ASCII.
const HAS_SLOW_DECODER =
  !!ucs2Slice && isLittleEndian && parseInt(globalThis.process?.versions?.node) < 26;
const UNITS_PER_CHUNK = 8192;

/** UTF-16 on its way to a string. */
const units = new Uint16Array(UNITS_PER_CHUNK);
const unitBytes = new Uint8Array(units.buffer);

/** An array of each length, since `apply` is only fast on a plain array that it takes whole. */
const codeLists: number[][] = [];

/** Reads a length and UTF-8, refusing invalid text. */
export function readString(reader: Reader): string {
  const length = reader.length();
  const { bytes, pos: start } = reader;
  const end = (reader.pos = start + length);
  if (length > SHORT_STRING) {
    reader.spend(sizeOfText(length));
    return widened(reader, length, decodeLong(bytes, start, end));
  }
  if ((reader.memoryLeft -= SHORT_SIZES[length]) < 0) reader.spend(0);
  if ((length > 0 && bytes[start] > 127) || !isAscii(reader, start, end))
    return widened(reader, length, decodeChunk(bytes, start, end, start));
  let offset = start - reader.windowStart;
  if (offset < 0 || offset + length > reader.window.length) {
    if (length <= TINY_STRING || !latin1Slice) return fromCodes(bytes, start, length);
    reader.window = latin1Slice.call(bytes, start, Math.min(start + WINDOW, reader.limit));
    reader.windowStart = start;
    reader.uncountedWindow = reader.window.length;
    offset = 0;
  }
  if (length > COPIED_STRING) {
    // This string shares the window's characters, and keeps even those of skipped fields alive.
    if ((reader.memoryLeft += length - reader.uncountedWindow) < 0) reader.spend(0);
    reader.uncountedWindow = 0;
  }
  return reader.window.substring(offset, offset + length);
}

function isAscii({ bytes, view }: Reader, pos: number, end: number): boolean {
  let bits = 0;
  if (view && end - pos >= 4) {
    // The last four bytes may overlap, which saves a second loop: 6% of reading descriptors.
    for (bits = view.getInt32(end - 4, true); pos + 4 < end; pos += 4)
      bits |= view.getInt32(pos, true);
  } else {
    for (; pos + 3 < end; pos += 4)
      bits |= bytes[pos] | bytes[pos + 1] | bytes[pos + 2] | bytes[pos + 3];
    for (; pos < end; pos++) bits |= bytes[pos];
  }
  return (bits & 0x80808080) === 0;
}

/** One character beyond ASCII may make an engine keep all of them in two bytes. */
function widened(reader: Reader, size: number, text: string): string {
  if (2 * text.length > size && text.length < size) reader.spend(2 * text.length - size);
  return text;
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

/** A call with its arguments spelt out takes half the time of `apply`. */
export function fromCodes(codes: Uint8Array | Uint16Array, at: number, length: number): string {
  const text = String.fromCharCode;
  if (length < 2) return length === 0 ? '' : text(codes[at]);
  if (length === 2) return text(codes[at], codes[at + 1]);
  if (length === 3) return text(codes[at], codes[at + 1], codes[at + 2]);
  if (length === 4) return text(codes[at], codes[at + 1], codes[at + 2], codes[at + 3]);
  if (length === 5)
    return text(codes[at], codes[at + 1], codes[at + 2], codes[at + 3], codes[at + 4]);
  if (length === 6)
    return text(
      codes[at],
      codes[at + 1],
      codes[at + 2],
      codes[at + 3],
      codes[at + 4],
      codes[at + 5],
    );
  if (length === 7)
    return text(
      codes[at],
      codes[at + 1],
      codes[at + 2],
      codes[at + 3],
      codes[at + 4],
      codes[at + 5],
      codes[at + 6],
    );
  if (length > SHORT_STRING)
    return String.fromCharCode.apply(null, codes.subarray(at, at + length) as never);
  const list = (codeLists[length] ??= Array.from({ length }, () => 0));
  for (let index = 0; index < length; index++) list[index] = codes[at + index];
  return String.fromCharCode.apply(null, list);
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
  for (let pos = start, stop; pos < end; pos = stop) {
    stop = Math.min(pos + UNITS_PER_CHUNK, end);
    // A chunk ends before a character, which has at most three bytes that continue it.
    for (let back = 0; back < 3 && stop < end && bytes[stop] >> 6 === 2; back++) stop--;
    text += decodeChunk(bytes, pos, stop, start);
  }
  return text;
}

/** Decodes up to UNITS_PER_CHUNK bytes of the text that starts at `start`. */
function decodeChunk(bytes: Uint8Array, pos: number, end: number, start: number): string {
  let count = 0;
  while (pos < end) {
    let code = bytes[pos++];
    if (code > 127) {
      // Each of these is below 64 if its byte continues a character.
      const second = pos < end ? bytes[pos++] ^ 128 : 64;
      if (code < 0xe0) {
        if (second > 63 || code < 0xc2) refuseText(start);
        code = ((code & 31) << 6) | second;
      } else {
        const third = pos < end ? bytes[pos++] ^ 128 : 64;
        const isAstral = code >= 0xf0;
        code = ((code & 15) << 12) | (second << 6) | third;
        if ((second | third) > 63) refuseText(start);
        if (isAstral) {
          const fourth = pos < end ? bytes[pos++] ^ 128 : 64;
          code = ((code << 6) | fourth) - 0x10000;
          if (fourth > 63 || code >>> 20 !== 0) refuseText(start);
          units[count++] = 0xd800 | (code >> 10);
          code = 0xdc00 | (code & 1023);
        } else if (code < 0x800 || code >> 11 === 0xd800 >> 11) refuseText(start);
      }
    }
    units[count++] = code;
  }
  // Saves a call for the commonest words of Chinese and Japanese.
  if (count === 1) return String.fromCharCode(units[0]);
  if (count === 2) return String.fromCharCode(units[0], units[1]);
  const isNative = ucs2Slice && count > 2 * TINY_STRING && isLittleEndian;
  return isNative ? ucs2Slice.call(unitBytes, 0, count * 2) : fromCodes(units, 0, count);
}

function refuseText(start: number): never {
  const reason = "the text is not valid UTF-8. For binary data, declare the member as 'bytes'";
  throw new Fault('INVALID_UTF8', reason, start);
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  let text;
  try {
    text =
      utf8Slice?.call(bytes, start, end) ??
      (decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(
        bytes.subarray(start, end),
      );
  } catch {
    // The host has no TextDecoder, or it refuses a view of shared memory.
  }
  // The native decoders leave U+FFFD wherever the text is invalid.
  return text?.includes('\ufffd') === false ? text : decodeByHand(bytes, start, end);
}
