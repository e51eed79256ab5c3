import { status } from '@grpc/grpc-js';
import { DeserializeError } from '../errors/errors.js';
import { RpcError } from './rpc-error.js';
import type { MethodDefinition } from './service.js';

/** `@grpc/grpc-js` takes `''`, `0` or `false` for no message, and `null` for the end of a stream. */
class Envelope {
  constructor(readonly value: unknown) {}
}

/** Any other message stays as it is, since interceptors look at it. */
export const wrap = (message: unknown): unknown => message || new Envelope(message);

export const unwrap = (message: unknown): unknown =>
  message instanceof Envelope ? message.value : message;

export function withEnvelopes(method: MethodDefinition): MethodDefinition {
  return {
    ...method,
    requestSerialize: (message) => method.requestSerialize(unwrap(message)),
    requestDeserialize: (bytes) => wrap(method.requestDeserialize(bytes)),
    responseSerialize: (message) => method.responseSerialize(unwrap(message)),
    responseDeserialize: (bytes) => wrap(method.responseDeserialize(bytes)),
  };
}

/** Comes in place of a request, since whatever a deserializer throws gives the status INTERNAL. */
export class Refusal extends RpcError {}

export function withRefusals(method: MethodDefinition): MethodDefinition {
  return {
    ...method,
    requestDeserialize(bytes) {
      try {
        return method.requestDeserialize(bytes);
      } catch (error) {
        if (!(error instanceof DeserializeError && error.code === 'MAX_MEMORY')) throw error;
        return new Refusal(status.RESOURCE_EXHAUSTED, 'The request would take too much memory');
      }
    },
  };
}
