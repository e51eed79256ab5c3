import { toDeserializeError } from '../errors/fault.js';
import {
  openConfluent,
  readConfluent,
  toConfluentBytes,
  type ConfluentHeader,
  type ConfluentMessage,
  type ConfluentOptions,
} from '../framing/confluent.js';
import { encode } from '../framing/message.js';
import { anything, checkOptions, flag } from '../plan/validate.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import type { Bytes, BytesLike } from '../wire/bytes.js';
import { NO_LIMITS } from '../wire/limits.js';
import { rootsFor, type ValueOptions } from './options.js';

const READING_RULES = { messageIndexes: flag, kafkaHeader: anything };

/** A header is read with no model, so this bounds its indexes as a model does by default. */
const HEADER_LIMITS = { ...NO_LIMITS, maxDepth: 512 };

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
  options?: ValueOptions & Pick<ConfluentOptions, 'messageIndexes'>,
): Bytes {
  const root = rootsFor('toConfluent', options, { messageIndexes: flag }).rootOf(type);
  const hasIndexes = options?.messageIndexes !== false;
  return encode(root, value, toConfluentBytes, { schemaId, messageIndexes, hasIndexes });
}

/** Reads a message behind Confluent's header. It asks no registry, so the type is the caller's choice. */
export function fromConfluent<const Type extends TypeExpression>(
  type: Type,
  bytes: BytesLike,
  options?: ValueOptions & ConfluentOptions,
): ConfluentMessage<ValueOf<Type>> {
  const root = rootsFor('fromConfluent', options, READING_RULES).rootOf(type);
  return readConfluent(root, bytes, options) as ConfluentMessage<ValueOf<Type>>;
}

/** Reads only Confluent's header, so that a consumer can choose the class for `fromConfluent`. */
export function readConfluentHeader(
  bytes: BytesLike,
  options: ConfluentOptions = {},
): ConfluentHeader {
  // One object of options may serve both functions.
  checkOptions('readConfluentHeader', options, { ...READING_RULES, model: anything });
  try {
    return openConfluent(bytes, HEADER_LIMITS, options)[0];
  } catch (error) {
    throw toDeserializeError(error, "Confluent's header");
  }
}
