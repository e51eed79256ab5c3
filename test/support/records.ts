// Records built from docs/framing-and-records.md alone, with the CRC-32 that ends a gzip member.
import { gzipSync } from 'node:zlib';

const crc32 = (bytes: Uint8Array) => gzipSync(bytes, { level: 0 }).subarray(-8, -4);

export function headerFor(body: Uint8Array, { length = body.length, version = 1 } = {}) {
  const head = Buffer.of(0xfa, 0x7f, 0x0d, version, 0, 0, 0, 0, ...crc32(body));
  head.writeUInt32LE(length, 4);
  return Buffer.concat([head, crc32(head)]);
}

export const recordOfBody = (body: Uint8Array, options?: { version: number }) =>
  Buffer.concat([headerFor(body, options), body]);
