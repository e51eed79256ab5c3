import { Metadata, type Client } from '@grpc/grpc-js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { checkOptions } from '../plan/validate.js';
import { chainOf } from '../service/chain.js';
import { callThrough, type ClientExchange } from '../service/client-call.js';
import { SHARED_CLIENT_RULES, type SharedClientOptions } from '../service/client-options.js';
import { calledMethod } from '../service/interceptor.js';
import { Lifetime } from '../service/lifetime.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, type ServiceModel } from '../service/model.js';
import { checkService, type Service } from '../service/service.js';
import type { IsEmpty, Messages, Responses, Sent } from '../service/signatures.js';
import { leavable } from '../service/streams.js';
import { parentSignalOf, withDeadline, type CallOptions } from './call-options.js';
import { withEnvelopes } from './envelopes.js';
import { toHeaders, withChanges } from './headers.js';
import { callForMany, callForOne, type Route } from './make-call.js';
import { deadlineExceeded } from './service-error.js';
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
export interface ClientOptions extends SharedClientOptions {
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
  checkOptions(service.name, options, { model: SERVICE_MODEL_RULE, ...SHARED_CLIENT_RULES });
  const client = options;
  const chain = chainOf(service.name, client.interceptors);
  const isPlain = !client.interceptors?.length && !client.headers;
  const methods = Object.entries(definitionOf(service, client.model)).map(([key, definition]) => {
    const method = calledMethod(service, key);
    const { isByteStream } = method;
    const route = { ...withEnvelopes(definition), client, connection, isByteStream };
    const call = (input: unknown, options: CallOptions = {}) => {
      if (!isPlain || options?.headers !== undefined) {
        return callThrough({ service, method, chain }, input, (left) =>
          begin(route, options, left),
        );
      }
      return method.responseStream
        ? leavable((left) => callForMany(route, input, options, left))
        : callForOne(route, input, options);
    };
    return [key, call];
  });
  return Object.fromEntries(methods);
}

function begin(route: Route, given: CallOptions, left?: AbortSignal): ClientExchange {
  const options = withDeadline(route.path, route.client, given);
  const { metadata = new Metadata(), deadline = Infinity } = options;
  const before = toHeaders(metadata);
  const lifetime = new Lifetime(options.signal, parentSignalOf(options), left);
  return {
    lifetime: lifetime.until(Number(deadline), deadlineExceeded),
    headers: [route.client.headers, before, options.headers],
    attempt({ request, headers, signal }) {
      const ofTry = { ...options, signal, metadata: withChanges(metadata, before, headers) };
      return (route.responseStream ? callForMany : callForOne)(route, request, ofTry);
    },
  };
}
