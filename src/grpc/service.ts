import { Serializer } from '../model/runtime-type-model.js';
import type { Methods } from '../service/methods.js';
import { serializerOf, type ServiceModel } from '../service/model.js';
import {
  defineService as defineAnyService,
  pathOf,
  type Service as AnyService,
  type ServiceOptions,
} from '../service/service.js';
import type { ValueOf } from '../types/expressions.js';
import type { Methods as ClassMethods } from './class-methods.js';

/** As `MethodDefinition` of `@grpc/grpc-js`, whose function properties would be invariant. */
export interface MethodDefinition<Request = unknown, Response = unknown> {
  readonly path: string;
  readonly requestStream: boolean;
  readonly responseStream: boolean;
  requestSerialize(this: void, value: Request): Buffer;
  requestDeserialize(this: void, bytes: Buffer): Request;
  responseSerialize(this: void, value: Response): Buffer;
  responseDeserialize(this: void, bytes: Buffer): Response;
}

/** A service that also has the form that `@grpc/grpc-js` takes. */
export interface Service<M extends Methods = ClassMethods> extends AnyService<M> {
  /** The same service for the callback API of `@grpc/grpc-js`. */
  readonly definition: {
    readonly [Key in keyof M]: MethodDefinition<
      ValueOf<M[Key]['request']>,
      ValueOf<M[Key]['response']>
    >;
  };
}

/**
 * As `defineService` of `protocontract/service`, and adds `definition`.
 * @param name The full name, such as `'Shop.Orders'` for the C# interface `Shop.IOrders`.
 * @example defineService('Shop.Orders', { find: unary(OrderQuery, Order) })
 */
export function defineService<M extends Methods>(
  name: string,
  methods: M,
  options?: ServiceOptions,
): Service<M> {
  const service = defineAnyService(name, methods, options);
  return { ...service, definition: definitionOf(service) } as Service<M>;
}

/** @param model Stands in for the service's own. */
export function definitionOf(
  service: AnyService & Partial<Service<Methods>>,
  model?: ServiceModel,
): Service<Methods>['definition'] {
  if (service.definition && !model) return service.definition;
  const chosen = model ?? service.model ?? Serializer;
  const entries = Object.entries(service.methods).map(([key, method]) => {
    const request = serializerOf(chosen, method.request);
    const response = serializerOf(chosen, method.response);
    const definition = {
      path: pathOf(service, key),
      requestStream: method.requestStream,
      responseStream: method.responseStream,
      requestSerialize: request.serialize,
      requestDeserialize: request.deserialize,
      responseSerialize: response.serialize,
      responseDeserialize: response.deserialize,
    };
    return [key, definition];
  });
  return Object.fromEntries(entries);
}
