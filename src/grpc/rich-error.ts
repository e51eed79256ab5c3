import { Metadata, status } from '@grpc/grpc-js';
import { describe, isPlainObject } from '../errors/describe.js';
import type { Issue } from '../errors/errors.js';
import { Serializer } from '../model/runtime-type-model.js';
import { BadRequest } from '../service/details/bad-request.js';
import { DETAILS_TRAILER, Status } from '../service/details/status.js';
import type { PackedAny } from '../values/any/any.js';
import { packAny } from '../values/any/pack-any.js';
import { wrongArgument } from '../values/contracts.js';
import { snapshotFor, type ValueOptions } from '../values/options.js';
import { RpcError } from './rpc-error.js';

/** The text goes out twice, and this copy must leave room for the details. */
const MAX_MESSAGE_LENGTH = 2000;

/** Clients in Java and C take 8 kB of trailers, in which these bytes are base64 text. */
const MAX_VIOLATIONS_SIZE = 4500;

/** Going through UTF-8 replaces lone surrogates, which cannot be written. */
const writable = (text: string, length: number): string =>
  Buffer.from(String(text).slice(0, length)).toString();

/**
 * An `RpcError` with details, which a client reads with `findDetails`.
 * @param details Instances of contracts, such as `BadRequest`, or what `packAny` made of others.
 * @example throw richError(status.UNAVAILABLE, 'Busy', [create(RetryInfo, { retryDelay: 500 })])
 */
export function richError(
  code: Exclude<status, status.OK>,
  message: string,
  details: readonly object[],
  options?: ValueOptions,
): RpcError {
  snapshotFor('richError', options);
  if (!Array.isArray(details)) {
    wrongArgument('richError', `expected a list of details, got ${describe(details)}`);
  }
  const all = details.map((detail) => packed(detail, options));
  const metadata = new Metadata();
  metadata.set(DETAILS_TRAILER, encodeStatus(code, message, all));
  return new RpcError(code, message, metadata);
}

/**
 * The answer to a request that breaks rules. It lists as many issues as any client can take.
 * @internal
 */
export function badRequest(issues: readonly Issue[]): RpcError {
  const fieldViolations = [];
  let size = 0;
  for (const { path, message } of issues) {
    const [field, description] = [path, message].map((text) => writable(text, 500));
    size += 9 + Buffer.byteLength(field + description);
    if (size > MAX_VIOLATIONS_SIZE) break;
    fieldViolations.push({ field, description });
  }
  const [{ field, description }] = fieldViolations;
  const first = writable(field ? `${field}: ${description}` : description, 120);
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : '';
  const detail = packAny({ fieldViolations }, { type: BadRequest });
  return richError(status.INVALID_ARGUMENT, `The request is not valid. ${first}${more}`, [detail]);
}

/** @internal */
export function encodeStatus(code: number, text: string, details: PackedAny[]): Buffer {
  const message = writable(text, MAX_MESSAGE_LENGTH);
  return Buffer.from(Serializer.for(Status).serialize({ code, message, details }));
}

function packed(detail: object, options: ValueOptions | undefined): PackedAny {
  const { typeUrl, value } = Object(detail) as Partial<PackedAny>;
  if (typeof typeUrl === 'string' && value) return { typeUrl, value };
  if (!isPlainObject(detail)) return packAny(detail, options);
  const fix = 'Make it with create, as in create(BadRequest, { fieldViolations })';
  return wrongArgument('richError', `a plain object does not say which detail it is. ${fix}`);
}
