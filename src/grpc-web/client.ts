import { invalidModel } from '../errors/errors.js';
import { checkOptions } from '../plan/validate.js';
import { clientOf } from '../service/client-call.js';
import { SHARED_CALL_RULES } from '../service/client-options.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, serializerOf, type ServiceModel } from '../service/model.js';
import { checkService, type Service } from '../service/service.js';
import type { OneRequest, Responses } from '../service/signatures.js';
import { CLIENT_RULES, type CallOptions, type ClientOptions } from './options.js';
import { FetchTransport } from './transport.js';

/**
 * A function for each method of a service. One response is a promise. A stream of them is an async
 * iterable, whose call starts when it is first read and is cancelled when the loop is left.
 */
export type ServiceClient<S extends Service> = {
  readonly [Key in keyof S['methods']]: S['methods'][Key] extends Method<
    infer Request,
    infer Response,
    false,
    infer ResponseStream
  >
    ? (...parameters: OneRequest<Request, CallOptions>) => Responses<Response, ResponseStream>
    : { 'gRPC-Web cannot stream requests': never };
};

/**
 * As `createClient`, with the given model and no other. With a precompiled model, a bundle then
 * has neither the planner nor the compiler.
 */
export function createClientWithModel<S extends Service>(
  service: S,
  model: ServiceModel,
  options: ClientOptions,
): ServiceClient<S> {
  checkService(service);
  checkOptions(service.name, { model: model ?? null }, { model: SERVICE_MODEL_RULE });
  checkOptions(service.name, options, CLIENT_RULES);
  if (options.baseUrl === undefined) invalidModel(service.name, 'the option baseUrl is missing');
  const client = clientOf(service, options, (method) => ({
    request: serializerOf(model, method.request),
    response: serializerOf(model, method.response),
    transportFor(ofCall: CallOptions) {
      checkOptions(`${service.name}.${method.key}`, ofCall, SHARED_CALL_RULES);
      return new FetchTransport(options, method.path, { ...ofCall });
    },
  }));
  for (const [key, { requestStream }] of Object.entries(service.methods)) {
    const reason = 'gRPC-Web cannot stream requests. Send a list in one request';
    if (requestStream) client[key] = () => invalidModel(`${service.name}.${key}`, reason);
  }
  return client as ServiceClient<S>;
}
