import type { ErrorCode } from '../errors/errors.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { PrefixStyle, readPrefix } from './prefix.js';

const HEAD = 64;

/**
 * A comment, or a name and the start of its value. Hex digits may have colons too, and a message
 * whose field 1 is a line of text starts with a line feed.
 */
export const TEXT_FORMAT =
  /^(?!\n.*$|[\da-f:\s]*$)(\xef\xbb\xbf)?\s*(#|[[a-z_][\w./\]]*\s*(:\s*["'[\w-]|:?\s*[{<]))[\s -\xff]*$/i;

// Matched against the first bytes, read as Latin-1.
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\x1f\x8b/, 'gzip: decompress it first'], // eslint-disable-line no-control-regex
  [/^(\xef\xbb\xbf)?\s*[[{]\s*["[\]{}\d-][\s -\xff]*$/, 'JSON text'],
  [TEXT_FORMAT, 'the text format: use fromText'],
  [/^\xef\xbb\xbf/, 'text with a byte-order mark: save and load it as bytes'],
  [
    /^(\xff\xfe|\xfe\xff|\0?([\s!-~]\0){3,}[\s!-~]?$)/,
    "UTF-16 text, as PowerShell's > writes: save and load it as bytes",
  ],
];

/**
 * What a payload that failed to parse seems to be instead, as "what it is: what to do". A wrong
 * hint costs more than none, so the bytes must be a message once the guess is undone.
 * `offset` is the fault's.
 */
export function mixUpOf(
  bytes: Uint8Array,
  code: ErrorCode,
  offset: number,
  limits: Limits,
): string | undefined {
  const isWrongType = code === 'WRONG_WIRE_TYPE';
  // Zeros alone would pass for empty messages in every framing.
  if (!bytes.some(Boolean) || (!isWrongType && isMessage(bytes, limits))) return undefined;
  const head = String.fromCharCode(...bytes.subarray(0, HEAD));
  const text = SIGNATURES.find(([pattern]) => pattern.test(head))?.[1] ?? encodingOf(head, limits);
  if (text) return text;
  if (!bytes.subarray(offset).some(Boolean) && code === 'MALFORMED') {
    const isPadded = isMessage(bytes.subarray(0, offset), limits);
    if (isPadded) return 'a message with zero padding: pass only the bytes that were written';
  }
  if (isFramed(bytes, PrefixStyle.Fixed32BigEndian, limits, true)) {
    const more = bytes[0] & 1 ? ', and decompress the rest, as with gunzip' : '';
    return `a gRPC frame: remove the 5 bytes before each message${more}`;
  }
  // Frames with tags are a message too, so they count only if the very first tag was refused.
  const mayHaveTags = isWrongType && offset === 0;
  // Base128 comes last, since it takes the zeros of a fixed prefix for empty frames.
  for (const [name, style] of Object.entries(PrefixStyle).reverse()) {
    const isTagged = mayHaveTags && style === PrefixStyle.Base128;
    const fits = (hasMarks: boolean): boolean => isFramed(bytes, style, limits, hasMarks);
    if (style && (fits(false) || (isTagged && fits(true)))) {
      return `a message behind a ${name} length prefix: use deserializeItems`;
    }
  }
  // Confluent writes a zero and an id, or a one and a GUID, and then a count of indexes in zigzag.
  const countAt = [5, 17][bytes[0]];
  const size = countAt + 1 + bytes[countAt] / 2;
  if ([0, 2, 4, 6].includes(bytes[countAt]) && size < bytes.length) {
    const fix = `remove its first ${size} bytes, or use fromConfluent`;
    if (isMessage(bytes.subarray(size), limits)) return `a message with Confluent's header: ${fix}`;
  }
  return undefined;
}

/** Whether the bytes are well-formed fields. No user code runs to find out. */
export function isMessage(bytes: Uint8Array, limits: Limits): boolean {
  try {
    const reader = new Reader(bytes, 0, bytes.length, limits);
    while (reader.pos < bytes.length) skipField(reader, reader.tag());
    return true;
  } catch {
    return false;
  }
}

/** Any short word could be base64, so a short text must decode to a message. */
function encodingOf(head: string, limits: Limits): string | undefined {
  const fits = (parts: Iterable<string>, toByte: (part: string) => number): boolean =>
    head.length === HEAD || isMessage(Uint8Array.from(parts, toByte), limits);
  try {
    const isHex = /^(0x)?[\da-f]{2}[\da-fx\s,:-]*$/i.test(head);
    if (isHex && fits(head.match(/[\da-f]{2}/gi)!, (pair) => parseInt(pair, 16))) {
      return 'hex text: decode it first';
    }
    const decoded = /^\S{3,}\s*$/.test(head) && atob(head.replace(/-/g, '+').replace(/_/g, '/'));
    if (decoded && fits(decoded, (char) => char.charCodeAt(0))) {
      return 'base64 text: decode it first';
    }
  } catch {
    // atob has refused the text.
  }
  return undefined;
}

/**
 * Whether the bytes are whole frames of messages. A mark before each is a tag for Base128, and else
 * gRPC's flag: 1 for a compressed message and 128 for trailers. A first frame that is empty proves
 * nothing, unless it has a flag.
 */
function isFramed(
  bytes: Uint8Array,
  style: PrefixStyle,
  limits: Limits,
  hasMarks: boolean,
): boolean {
  const isTagged = hasMarks && style === PrefixStyle.Base128;
  const hasFlags = hasMarks && !isTagged;
  const framing = { style, fieldNumber: isTagged ? 1 : 0 };
  try {
    for (let pos = 0; pos < bytes.length;) {
      const flag = hasFlags ? bytes[pos++] : 0;
      const frame = readPrefix(bytes, pos, framing, limits);
      if (!frame || frame.end > bytes.length || flag & 126) return false;
      const payload = bytes.subarray(frame.start, frame.end);
      if (payload.length === 0 ? pos === 0 : !flag && !isMessage(payload, limits)) return false;
      pos = frame.end;
    }
    return true;
  } catch {
    return false;
  }
}
