import { DeserializeError } from '../../errors/errors.js';
import { Serializer } from '../../model/runtime-type-model.js';
import type { Class, ProtoType, ValueOf } from '../../types/expressions.js';
import { unpackAny } from '../../values/any/pack-any.js';
import { snapshotFor, type ValueOptions } from '../../values/options.js';
import { DETAILS_TRAILER, Status } from './status.js';

/**
 * The details of one type that a failed call has, from either client. Malformed ones are left out,
 * and any other error has none.
 * @example findDetails(error, BadRequest).flatMap((detail) => detail.fieldViolations)
 */
export function findDetails<Type extends Class | ProtoType>(
  error: unknown,
  type: Type,
  options?: ValueOptions,
): ValueOf<Type>[] {
  // Wrong arguments are refused whether or not the error has details.
  snapshotFor('findDetails', options);
  unpackAny(undefined, type, options);
  const bytes = trailerOf(error);
  const status = bytes && unlessMalformed(() => Serializer.deserialize(Status, bytes));
  return (status?.details ?? [])
    .map((any) => (any.typeUrl ? unlessMalformed(() => unpackAny(any, type, options)) : undefined))
    .filter((detail): detail is ValueOf<Type> => detail !== undefined);
}

/** A `Metadata` has a list of bytes. `Headers` have base64 text, padded or not, joined by commas. */
function trailerOf(error: unknown): Uint8Array | undefined {
  const { metadata } = Object(error) as { metadata?: { get?(name: string): unknown } };
  const values = typeof metadata?.get === 'function' && metadata.get(DETAILS_TRAILER);
  if (Array.isArray(values)) return values.filter(ArrayBuffer.isView).pop() as Uint8Array;
  if (typeof values !== 'string') return undefined;
  try {
    return Uint8Array.from(atob(values.split(',').pop()!), (byte) => byte.charCodeAt(0));
  } catch {
    return undefined;
  }
}

function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DeserializeError) return undefined;
    throw error;
  }
}
