import type { ErrorCode } from '../errors/errors.js';
import { Reader, type Limits } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { PrefixStyle, readPrefix, type Framing } from './prefix.js';

const HEAD = 64;

// Matched against the first bytes, read as Latin-1.
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\x1f\x8b/, 'gzip: decompress it first'], // eslint-disable-line no-control-regex
  [/^(\xef\xbb\xbf)?\s*[[{]\s*["[\]{}\d-][\s -\xff]*$/, 'JSON text'],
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
  if (isGrpc(bytes, limits)) return 'a gRPC frame: remove the 5 bytes before each message';
  // Frames with tags are a message too, so they count only if the very first tag was refused.
  const maxField = isWrongType && offset === 0 ? 1 : 0;
  // Base128 comes last, since it takes the zeros of a fixed prefix for empty frames.
  for (const [name, style] of Object.entries(PrefixStyle).reverse()) {
    for (let fieldNumber = 0; style && fieldNumber <= maxField; fieldNumber++) {
      if (isFramed(bytes, { style, fieldNumber }, limits)) {
        return `a message behind a ${name} length prefix: use deserializeItems`;
      }
    }
  }
  // A zero, a schema's id in four bytes, then the count of the message's indexes in zigzag.
  const size = 6 + bytes[5] / 2;
  if (!bytes[0] && [6, 7, 8, 9].includes(size) && size < bytes.length) {
    const fix = `remove its first ${size} bytes`;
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
  const fits = (decoded: number[]): boolean =>
    head.length === HEAD || isMessage(Uint8Array.from(decoded), limits);
  if (/^(0x)?[\da-f]{2}[\da-fx\s,:-]*$/i.test(head)) {
    const pairs = head.match(/[\da-f]{2}/gi)!;
    if (fits(pairs.map((pair) => parseInt(pair, 16)))) return 'hex text: decode it first';
  }
  const digits = head
    .replace(/[\r\n]|=*\s*$/g, '')
    .replace(/-/g, '+')
    .replace(/_/g, '/');
  if (!/^[a-z\d+/]{3,}$/i.test(digits) || digits.length % 4 === 1) return undefined;
  // A host need not have atob.
  const decoded = [...(globalThis.atob?.(digits) ?? '\0')].map((char) => char.charCodeAt(0));
  return fits(decoded) ? 'base64 text: decode it first' : undefined;
}

/** Each frame has a flag: 0 for a message, 1 for a compressed one, 128 for gRPC-Web's trailers. */
function isGrpc(bytes: Uint8Array, limits: Limits): boolean {
  let pos = 0;
  while (pos < bytes.length) {
    const flag = bytes[pos];
    const start = pos + 5;
    pos = start + bytes.subarray(pos + 1, start).reduce((length, byte) => length * 256 + byte, 0);
    if (flag ? flag !== 1 && flag !== 128 : !isMessage(bytes.subarray(start, pos), limits)) {
      return false;
    }
  }
  return pos === bytes.length;
}

/** Whether the bytes are whole frames of messages, of which the first is not empty. */
function isFramed(bytes: Uint8Array, framing: Framing, limits: Limits): boolean {
  try {
    for (let pos = 0; pos < bytes.length;) {
      const frame = readPrefix(bytes, pos, framing, limits);
      if (!frame || frame.end > bytes.length || (!pos && frame.end === frame.start)) return false;
      if (!isMessage(bytes.subarray(frame.start, (pos = frame.end)), limits)) return false;
    }
    return true;
  } catch {
    return false;
  }
}
