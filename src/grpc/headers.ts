import { Metadata } from '@grpc/grpc-js';
import { constants } from 'node:http2';
import { HOP_HEADERS } from '../service/headers.js';

const TRANSPORT_HEADERS = new Set([...HOP_HEADERS, 'grpc-accept-encoding']);

/** Node throws on a second value for many of HTTP's own headers, where nothing can catch it. */
const HTTP_HEADERS = new Set<unknown>(
  Object.entries(constants)
    .filter(([name]) => name.startsWith('HTTP2_HEADER_') && name !== 'HTTP2_HEADER_SET_COOKIE')
    .map(([, header]) => header),
);

/** The metadata, or a copy without what Node would refuse. A refusal costs the whole connection. */
export function forHttp2(metadata: Metadata): Metadata {
  const unfit = Object.keys(metadata.getMap()).filter(
    (key) => TRANSPORT_HEADERS.has(key) || (HTTP_HEADERS.has(key) && metadata.get(key).length > 1),
  );
  if (unfit.length === 0) return metadata;
  const copy = metadata.clone();
  for (const key of unfit) {
    if (TRANSPORT_HEADERS.has(key)) copy.remove(key);
    else copy.set(key, [...new Set(copy.get(key))].join(', '));
  }
  return copy;
}

/** As gRPC-Web has them: bytes as base64 text, and several values joined by commas. */
export function toHeaders(metadata: Metadata): Headers {
  const headers = new Headers();
  for (const [name, values] of Object.entries(metadata.toJSON())) {
    if (name.startsWith(':')) continue;
    for (const value of values) {
      headers.append(name, typeof value === 'string' ? value : value.toString('base64'));
    }
  }
  return headers;
}

/** A copy of the metadata, which may come from another copy of `@grpc/grpc-js`. */
export function copyOf(metadata: Metadata): Metadata {
  if (metadata instanceof Metadata) return metadata.clone();
  const copy = new Metadata((metadata as Metadata).getOptions());
  copy.merge(metadata);
  return copy;
}

/**
 * A copy of the metadata, with what has changed in its headers. The other entries stay apart.
 * gRPC allows fewer names than HTTP does, and others are left out. Its values are printable ASCII,
 * so any other byte is percent-encoded, as in a cookie.
 */
export function withChanges(
  metadata: Metadata | undefined,
  before: Headers | undefined,
  after: Headers,
): Metadata {
  const changed = metadata?.clone() ?? new Metadata();
  for (const name of new Set([...(before?.keys() ?? []), ...after.keys()])) {
    const text = after.get(name);
    if (text === before?.get(name) || !/^[\w.-]+$/.test(name)) continue;
    changed.remove(name);
    if (text === null) continue;
    if (!name.endsWith('-bin')) changed.add(name, text.replace(/[^ -~]/g, percentEncoded));
    else for (const part of text.split(',')) changed.add(name, fromBase64(name, part.trim()));
  }
  return changed;
}

const percentEncoded = (byte: string): string =>
  `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function fromBase64(name: string, text: string): Buffer {
  if (/^[\w+/-]*={0,2}$/.test(text)) return Buffer.from(text, 'base64');
  throw new TypeError(`Expected the header ${name} to be base64 text, as its name ends in -bin`);
}
