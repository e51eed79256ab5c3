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
