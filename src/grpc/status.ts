import { Metadata, status, type StatusObject } from '@grpc/grpc-js';
import { constants } from 'node:http2';
import { describe } from '../errors/describe.js';
import type { RpcError } from './rpc-error.js';

/** These describe one connection or one reply, and come along when trailers are forwarded. */
const TRANSPORT_HEADERS = new Set([
  'connection',
  'content-encoding',
  'content-length',
  'content-type',
  'grpc-accept-encoding',
  'grpc-encoding',
  'grpc-message',
  'grpc-status',
  'http2-settings',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
]);

/** Node throws on a second value for many of HTTP's own headers, where nothing can catch it. */
const HTTP_HEADERS = new Set<unknown>(
  Object.entries(constants)
    .filter(([name]) => name.startsWith('HTTP2_HEADER_') && name !== 'HTTP2_HEADER_SET_COOKIE')
    .map(([, header]) => header),
);

/** The entries of all the parts, in a form that can be sent. */
export function trailersOf(...parts: Metadata[]): Metadata {
  const trailers = new Metadata();
  for (const part of new Set(parts)) trailers.merge(part);
  for (const key of Object.keys(trailers.getMap())) {
    const values = trailers.get(key);
    if (TRANSPORT_HEADERS.has(key)) trailers.remove(key);
    else if (values.length > 1 && HTTP_HEADERS.has(key)) {
      trailers.set(key, [...new Set(values)].join(', '));
    }
  }
  return trailers;
}

/** Throws if the error has no status that could be sent. */
export function statusOf(error: RpcError, trailers: Metadata): StatusObject {
  const { code } = error;
  const metadata = error.metadata ?? trailers;
  const refuse = (expected: string, value: unknown): never => {
    const reason = `Expected an RpcError to have ${expected}, got ${describe(value)}`;
    throw new TypeError(reason, { cause: error });
  };
  if (!Number.isInteger(code) || code < 1) refuse('the code of a failure', code);
  if (typeof metadata.getMap !== 'function') refuse('a Metadata', metadata);
  // Going through UTF-8 replaces lone surrogates, which cannot be percent-encoded.
  const details = Buffer.from(String(error.message)).toString();
  return { code, details, metadata: trailersOf(trailers, metadata) };
}

/** Says nothing of the error, whose text may be private. */
export function unknownStatus(trailers: Metadata): StatusObject {
  return { code: status.UNKNOWN, details: 'The handler failed', metadata: trailersOf(trailers) };
}
