import type { Client } from '@grpc/grpc-js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { checkOptions } from '../plan/validate.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, type ServiceModel } from '../service/model.js';
import { leavable } from '../service/responses.js';
import { checkService, type Service } from '../service/service.js';
import type { IsEmpty, Messages, Responses, Sent } from '../service/signatures.js';
import { withEnvelopes } from './envelopes.js';
import { callForMany, callForOne, type CallOptions } from './make-call.js';
import { definitionOf } from './service.js';

/**
 * A function for each method of a service. One response is a promise. A stream of them is an async
 * iterable, whose call starts when it is first read and is cancelled when the loop is left.
 */
export type ServiceClient<S extends Service> = {
  readonly [Key in keyof S['methods']]: S['methods'][Key] extends Method<
    infer Request,
    infer Response,
    infer RequestStream,
    infer ResponseStream
  >
    ? [RequestStream, IsEmpty<Request>] extends [false, true]
      ? EmptyCall<Sent<Request>, Responses<Response, ResponseStream>>['call']
      : (
          request: RequestStream extends true ? Messages<Sent<Request>> : Sent<Request>,
          options?: CallOptions,
        ) => Responses<Response, ResponseStream>
    : never;
};

/** The request can be left out, and yet a stand-in for the client may count on getting one. */
interface EmptyCall<Request, Result> {
  call(request?: Request, options?: CallOptions): Result;
  call(request: Request, options?: CallOptions): Result;
}

/** The options of `createClient`. */
export interface ClientOptions {
  /** Writes and reads the messages in place of the service's model. It may be precompiled. */
  model?: ServiceModel;
}

/**
 * A typed client of a service. A call that fails gives the `ServiceError` of `@grpc/grpc-js`.
 * @param connection A `new Client(address, credentials)`. Services can share it; you close it.
 */
export function createClient<S extends Service>(
  service: S,
  connection: Client,
  options: ClientOptions = {},
): ServiceClient<S> {
  checkService(service);
  if (typeof connection?.makeUnaryRequest !== 'function') {
    const reason = `expected new Client(address, credentials), got ${describe(connection)}`;
    invalidModel(service.name, reason);
  }
  checkOptions(service.name, options, { model: SERVICE_MODEL_RULE });
  const methods = Object.entries(definitionOf(service, options.model)).map(([key, method]) => {
    const { isByteStream } = service.methods[key];
    const route = { ...withEnvelopes(method), connection, isByteStream };
    const call = (input: unknown, options: CallOptions = {}) =>
      method.responseStream
        ? leavable((left) => callForMany(route, input, options, left))
        : callForOne(route, input, options);
    return [key, call];
  });
  return Object.fromEntries(methods);
}
