import { Metadata, type status } from '@grpc/grpc-js';
import { describe, isPlainObject } from '../errors/describe.js';
import { Serializer } from '../model/runtime-type-model.js';
import { DETAILS_TRAILER, Status } from '../service/details/status.js';
import type { PackedAny } from '../values/any/any.js';
import { packAny } from '../values/any/pack-any.js';
import { wrongArgument } from '../values/contracts.js';
import { snapshotFor, type ValueOptions } from '../values/options.js';
import { RpcError } from './rpc-error.js';

/** The text goes out twice, and this copy must leave room for the details. */
const MAX_MESSAGE_LENGTH = 2000;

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

/** @internal */
export function encodeStatus(code: number, text: string, details: PackedAny[]): Buffer {
  // Going through UTF-8 replaces lone surrogates, which cannot be written.
  const message = Buffer.from(String(text).slice(0, MAX_MESSAGE_LENGTH)).toString();
  return Buffer.from(Serializer.for(Status).serialize({ code, message, details }));
}

function packed(detail: object, options: ValueOptions | undefined): PackedAny {
  const { typeUrl, value } = Object(detail) as Partial<PackedAny>;
  if (typeof typeUrl === 'string' && value) return { typeUrl, value };
  if (!isPlainObject(detail)) return packAny(detail, options);
  const fix = 'Make it with create, as in create(BadRequest, { fieldViolations })';
  return wrongArgument('richError', `a plain object does not say which detail it is. ${fix}`);
}
