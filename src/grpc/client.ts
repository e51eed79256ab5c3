import { Channel, Client } from '@grpc/grpc-js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { checkOptions } from '../plan/validate.js';
import { clientOf } from '../service/client-call.js';
import { SHARED_CLIENT_RULES, type SharedClientOptions } from '../service/client-options.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, type ServiceModel } from '../service/model.js';
import { checkService, type Service } from '../service/service.js';
import type { IsEmpty, Messages, Responses, Sent } from '../service/signatures.js';
import type { CallOptions } from './call-options.js';
import { definitionOf } from './service.js';
import { NodeTransport } from './transport.js';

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
  model?: ServiceModel | undefined;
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
  checkConnection(service.name, connection);
  checkOptions(service.name, options, { model: SERVICE_MODEL_RULE, ...SHARED_CLIENT_RULES });
  const definition = definitionOf(service, options.model);
  return clientOf(service, options, (method) => {
    const own = definition[method.key];
    return {
      request: { serialize: own.requestSerialize, deserialize: own.requestDeserialize },
      response: { serialize: own.responseSerialize, deserialize: own.responseDeserialize },
      transportFor: (ofCall: CallOptions) => new NodeTransport(connection, own, ofCall),
    };
  }) as ServiceClient<S>;
}

function checkConnection(subject: string, connection: Partial<Client> | undefined): void {
  if (typeof connection?.makeUnaryRequest !== 'function') {
    invalidModel(subject, `expected new Client(address, credentials), got ${describe(connection)}`);
  }
  // Each copy takes only its own Metadata. A test's fake has no channel, and may pass.
  const channel = connection instanceof Client ? undefined : connection.getChannel?.();
  if (typeof channel?.createCall === 'function' && !(channel instanceof Channel)) {
    const reason = 'its Client comes from another copy of @grpc/grpc-js than protocontract loads';
    invalidModel(subject, `${reason}. See npm ls @grpc/grpc-js, and run npm dedupe`);
  }
}
