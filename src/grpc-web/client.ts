import { invalidModel } from '../errors/errors.js';
import { checkOptions } from '../plan/validate.js';
import { chainOf } from '../service/chain.js';
import { callThrough } from '../service/client-call.js';
import { calledMethod } from '../service/interceptor.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, serializerOf, type ServiceModel } from '../service/model.js';
import { checkService, type Service } from '../service/service.js';
import type { OneRequest, Responses } from '../service/signatures.js';
import { leavable } from '../service/streams.js';
import { begin, callForMany, callForOne, type Route } from './call.js';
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
  const chain = options.interceptors?.length && chainOf(service.name, options.interceptors);
  const methods = Object.keys(service.methods).map((key) => {
    const method = calledMethod(service, key);
    const route: Route = {
      name: `${service.name}.${key}`,
      method,
      request: serializerOf(model, method.request),
      response: serializerOf(model, method.response),
      client: options,
    };
    const call = (request: unknown, options: CallOptions = {}) => {
      if (method.requestStream) {
        invalidModel(route.name, 'gRPC-Web cannot stream requests. Send a list in one request');
      }
      if (chain) {
        return callThrough({ service, method, chain }, request, (left) =>
          begin(route, options, left),
        );
      }
      return method.responseStream
        ? leavable((left) => callForMany(route, request, options, left))
        : callForOne(route, request, options);
    };
    return [key, call];
  });
  return Object.fromEntries(methods);
}
