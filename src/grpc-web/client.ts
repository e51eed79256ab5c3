import { invalidModel } from '../errors/errors.js';
import { checkOptions } from '../plan/validate.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, serializerOf, type ServiceModel } from '../service/model.js';
import { leavable } from '../service/responses.js';
import { checkService, pathOf, type Service } from '../service/service.js';
import type { OneRequest, Responses } from '../service/signatures.js';
import { callForMany, callForOne, type Route } from './call.js';
import { CLIENT_RULES, type CallOptions, type ClientOptions } from './options.js';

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
  const methods = Object.entries(service.methods).map(([key, method]) => {
    const route: Route = {
      name: `${service.name}.${key}`,
      path: pathOf(service, key),
      request: serializerOf(model, method.request),
      response: serializerOf(model, method.response),
      isByteStream: method.isByteStream,
      client: options,
    };
    const call = (request: unknown, options: CallOptions = {}) => {
      if (method.requestStream) {
        invalidModel(route.name, 'gRPC-Web cannot stream requests. Send a list in one request');
      }
      return method.responseStream
        ? leavable((left) => callForMany(route, request, options, left))
        : callForOne(route, request, options);
    };
    return [key, call];
  });
  return Object.fromEntries(methods);
}
