import type { Rule } from '../plan/validate.js';
import type { TypeExpression } from '../types/expressions.js';
import { Empty } from './empty.js';

/** Writes and reads the messages of one type. */
export interface MessageSerializer {
  serialize(value: unknown): Uint8Array;
  deserialize(bytes: Uint8Array): unknown;
}

/** What a service needs of a model. A `RuntimeTypeModel` has it, and so has a precompiled model. */
export interface ServiceModel {
  /** The serializer of a request or a response. */
  for(type: TypeExpression): MessageSerializer;
}

export const SERVICE_MODEL_RULE: Rule = {
  expected: 'a RuntimeTypeModel or a precompiled model',
  test: (value) => typeof (value as Partial<ServiceModel> | null)?.for === 'function',
};

/** Asks the model at the first message, since `() => Class` may not be callable before. */
export function serializerOf(model: ServiceModel, type: TypeExpression): MessageSerializer {
  let serializer: MessageSerializer | undefined;
  const bound = (): MessageSerializer => (serializer ??= model.for(type));
  return {
    serialize: (value) => bound().serialize(type === Empty ? (value ?? {}) : value),
    deserialize: (bytes) => bound().deserialize(bytes),
  };
}
