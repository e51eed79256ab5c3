import { allocate, NodeBuffer } from '../../wire/bytes.js';
import { readLatin1 } from '../../wire/read-string.js';
import { invalidJson } from '../tree.js';

export function toBase64(bytes: Uint8Array): string {
  if (NodeBuffer) {
    return NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  }
  return btoa(readLatin1(bytes, 0, bytes.length));
}

function isBase64(json: unknown): json is string {
  if (typeof json !== 'string' || !/^[\w+/-]*={0,2}$/.test(json)) return false;
  return json.endsWith('=') ? json.length % 4 === 0 : json.length % 4 !== 1;
}

/** Takes the standard and the URL-safe alphabet, padded or not. */
export function fromBase64(json: unknown): Uint8Array {
  if (!isBase64(json)) return invalidJson('bytes as base64 text', json);
  if (NodeBuffer) return NodeBuffer.from(json, 'base64');
  const binary = atob(json.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = allocate(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
