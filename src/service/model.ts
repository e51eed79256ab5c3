import { ancestorsOf } from '../contracts/declarations.js';
import { decoratedAs } from '../contracts/registry.js';
import type { Rule } from '../plan/validate.js';
import type { Class, TypeExpression } from '../types/expressions.js';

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
    serialize: (value) => bound().serialize(value === undefined && isEmpty(type) ? {} : value),
    deserialize: (bytes) => bound().deserialize(bytes),
  };
}

/** `Empty`, the plugin's class for `google.protobuf.Empty`, or any other contract like them. */
function isEmpty(type: TypeExpression): boolean {
  if (typeof type !== 'function') return false;
  if (!type.prototype) return isEmpty((type as () => TypeExpression)());
  const declaration = decoratedAs(type as Class);
  if (!declaration || declaration.options?.surrogate) return false;
  const { members, subTypes } = declaration;
  return members.length + subTypes.length + ancestorsOf(type as Class).length === 0;
}
