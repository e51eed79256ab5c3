import { allocate, NodeBuffer } from '../../wire/bytes.js';
import { decodeUtf8 } from '../../wire/read-string.js';
import { invalidJson } from '../tree.js';

// Worklets and some embedded engines have no atob or btoa.
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = 0x3d;

/** By character code, for both alphabets. */
const DIGIT_VALUES = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  DIGITS.indexOf(String.fromCharCode(code).replace('-', '+').replace('_', '/')),
);

export function toBase64(bytes: Uint8Array): string {
  if (NodeBuffer) {
    return NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  }
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let pos = 0, at = 0; pos < bytes.length; pos += 3) {
    const bits = (bytes[pos] << 16) | ((bytes[pos + 1] ?? 0) << 8) | (bytes[pos + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6)
      codes[at++] = DIGITS.charCodeAt((bits >> shift) & 63);
  }
  codes.fill(PADDING, Math.ceil((bytes.length * 4) / 3));
  return decodeUtf8(codes, 0, codes.length);
}

function isBase64(json: unknown): json is string {
  if (typeof json !== 'string' || !/^[\w+/-]*={0,2}$/.test(json)) return false;
  return json.endsWith('=') ? json.length % 4 === 0 : json.length % 4 !== 1;
}

/** Takes the standard and the URL-safe alphabet, padded or not. */
export function fromBase64(json: unknown): Uint8Array {
  if (!isBase64(json)) return invalidJson('bytes as base64 text', json);
  if (NodeBuffer) return NodeBuffer.from(json, 'base64');
  const length = json.endsWith('=') ? json.indexOf('=') : json.length;
  const bytes = allocate(Math.floor((length * 3) / 4));
  for (let at = 0, pos = 0, bits = 0, bitCount = 0; at < length; at++) {
    bits = (bits << 6) | DIGIT_VALUES[json.charCodeAt(at)];
    if ((bitCount += 6) >= 8) bytes[pos++] = bits >> (bitCount -= 8);
  }
  return bytes;
}
