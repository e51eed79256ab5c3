import { Metadata, status, type StatusObject } from '@grpc/grpc-js';
import { describe } from '../errors/describe.js';
import { Serializer } from '../model/runtime-type-model.js';
import { DETAILS_TRAILER, Status } from '../service/details/status.js';
import { forHttp2 } from './headers.js';
import { encodeStatus } from './rich-error.js';
import { RpcError } from './rpc-error.js';

/** Tells the server's owner of an error that the client is not told. Never throws. */
export type Report = (error: unknown) => void;

/** Beyond 64 KiB, a block of headers stalls every call on a Node client's connection. */
const MAX_BLOCK_SIZE = 60_000;

/** As HTTP/2 counts it, with 32 bytes for each entry. */
function sizeOf(metadata: Metadata): number {
  return Object.entries(metadata.toHttp2Headers())
    .flatMap(([key, values]) => [values].flat().map((value) => 32 + `${key}${value}`.length))
    .reduce((sum, size) => sum + size, 0);
}

/** Details that were passed on from another error get this one's code, since gRPC wants them equal. */
function detailsFor({ code, message }: RpcError, bytes: Buffer): Buffer | undefined {
  try {
    const given = Serializer.deserialize(Status, bytes);
    return given.code === code ? bytes : encodeStatus(code, message, given.details);
  } catch {
    // No client could read them either.
    return undefined;
  }
}

/**
 * The entries of all the parts, as headers or trailers. Throws if they are too large to send.
 * @param error The failure that they go with. Without one, an error's details are left out.
 */
export function sendable(parts: Metadata[], error?: RpcError): Metadata {
  const all = new Metadata();
  for (const part of new Set(parts)) all.merge(part);
  if (Object.keys(all.getMap()).length === 0) return all;
  // A client reads one status, and the last is that of this call.
  const last = all.get(DETAILS_TRAILER).at(-1) as Buffer | undefined;
  const details = error && last && detailsFor(error, last);
  if (details) all.set(DETAILS_TRAILER, details);
  else all.remove(DETAILS_TRAILER);
  const metadata = forHttp2(all);
  const size = sizeOf(metadata);
  if (size <= MAX_BLOCK_SIZE) return metadata;
  throw new RangeError(`Cannot send ${size} bytes of metadata: the most is ${MAX_BLOCK_SIZE}`);
}

/**
 * The status that `addService` would send for an error, for a server that NestJS or other code runs.
 * An error that is no `RpcError` is logged, and gives `UNKNOWN`.
 */
export function statusOf(error: unknown): StatusObject {
  return failureOf(error, new Metadata(), (error) => console.error('A call failed:', error));
}

/** The status for what a handler threw. */
export function failureOf(error: unknown, trailers: Metadata, report: Report): StatusObject {
  try {
    if (error instanceof RpcError) return ownStatusOf(error, trailers, report);
    report(error);
  } catch (unsendable) {
    report(unsendable);
  }
  return unknownStatus(trailers);
}

/** Throws if the error has no status that could be sent. */
function ownStatusOf(error: RpcError, trailers: Metadata, report: Report): StatusObject {
  const { code } = error;
  const metadata = error.metadata ?? trailers;
  const refuse = (expected: string, value: unknown): never => {
    const reason = `Expected an RpcError to have ${expected}, got ${describe(value)}`;
    throw new TypeError(reason, { cause: error });
  };
  if (!Number.isInteger(code) || code < 1) refuse('the code of a failure', code);
  if (typeof metadata.getMap !== 'function') refuse('a Metadata', metadata);
  let all;
  try {
    all = sendable([trailers, metadata], error);
  } catch (tooLarge) {
    // The status matters more than its details.
    all = sendable([trailers, metadata]);
    report(tooLarge);
  }
  return { code, details: detailsOf(error, MAX_BLOCK_SIZE - sizeOf(all)), metadata: all };
}

/** The error's text, cut to take no more than `room` when it is percent-encoded. */
function detailsOf({ message }: RpcError, room: number): string {
  let details = '';
  // Going through UTF-8 replaces lone surrogates, which cannot be percent-encoded.
  for (const character of Buffer.from(String(message)).toString()) {
    if ((room -= encodeURI(character).length) < 0) return `${details}...`;
    details += character;
  }
  return details;
}

/** Says nothing of the error, whose text may be private. */
function unknownStatus(trailers: Metadata): StatusObject {
  const failure = { code: status.UNKNOWN, details: 'The handler failed' };
  try {
    return { ...failure, metadata: sendable([trailers]) };
  } catch {
    return { ...failure, metadata: new Metadata() };
  }
}
