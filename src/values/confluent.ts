import { readConfluent, toConfluentBytes, type ConfluentMessage } from '../framing/confluent.js';
import { encode } from '../framing/message.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import type { Bytes, BytesLike } from '../wire/bytes.js';
import { rootsFor, type ValueOptions } from './options.js';

/**
 * The value behind the header that Confluent's serializers write for Kafka.
 * @param schemaId What the schema registry answered when the schema was registered.
 * @param messageIndexes The place of the message in that schema. The default, `[0]`, is the first.
 */
export function toConfluent<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  schemaId: number,
  messageIndexes: readonly number[] = [0],
  options?: ValueOptions,
): Bytes {
  const root = rootsFor('toConfluent', options).rootOf(type);
  return encode(root, value, toConfluentBytes, { schemaId, messageIndexes });
}

/** Reads a message behind Confluent's header. It asks no registry, so the type is the caller's choice. */
export function fromConfluent<const Type extends TypeExpression>(
  type: Type,
  bytes: BytesLike,
  options?: ValueOptions,
): ConfluentMessage<ValueOf<Type>> {
  const root = rootsFor('fromConfluent', options).rootOf(type);
  return readConfluent(root, bytes) as ConfluentMessage<ValueOf<Type>>;
}
