import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { MODEL_RULE } from '../model/model-rule.js';
import { Serializer } from '../model/runtime-type-model.js';
import type { TypeModel } from '../model/type-model.js';
import { checkOptions } from '../plan/validate.js';
import type { ValueOf } from '../types/expressions.js';
import type { Method, Methods } from './methods.js';

/** The options of `defineService`. */
export interface ServiceOptions {
  /** The model that writes and reads the messages. The default is `RuntimeTypeModel.default`. */
  model?: TypeModel;
}

/** As `MethodDefinition` of `@grpc/grpc-js`, whose function properties would be invariant. */
export interface MethodDefinition<Request = object, Response = object> {
  readonly path: string;
  readonly requestStream: boolean;
  readonly responseStream: boolean;
  requestSerialize(this: void, value: Request): Buffer;
  requestDeserialize(this: void, bytes: Buffer): Request;
  responseSerialize(this: void, value: Response): Buffer;
  responseDeserialize(this: void, bytes: Buffer): Response;
}

/** A gRPC service, for `createClient` and `addService`. */
export interface Service<M extends Methods = Methods> {
  /** The full name, with its package. */
  readonly name: string;
  /** The methods, as they were given. */
  readonly methods: M;
  /** The same service in the form that `@grpc/grpc-js` takes, for its callback API. */
  readonly definition: {
    readonly [Key in keyof M]: MethodDefinition<
      ValueOf<M[Key]['request']>,
      ValueOf<M[Key]['response']>
    >;
  };
}

/**
 * Defines a gRPC service from contract classes.
 * @param name The full name, such as `'Shop.Orders'` for the C# interface `Shop.IOrders`.
 * @example defineService('Shop.Orders', { find: unary(OrderQuery, Order) })
 */
export function defineService<M extends Methods>(
  name: string,
  methods: M,
  options: ServiceOptions = {},
): Service<M> {
  checkName('a service', name);
  checkOptions(name, options, { model: MODEL_RULE });
  const { model = Serializer } = options;
  const paths = new Set<string>();
  const entries = Object.entries(methods).map(([key, method]) => {
    const subject = `${name}.${key}`;
    if (typeof method?.request !== 'function' || typeof method.response !== 'function') {
      invalidModel(
        subject,
        'expected a method of two classes, as in unary(Query, Order). For a class that is defined later, write () => Order',
      );
    }
    const wireName = method.name ?? key.charAt(0).toUpperCase() + key.slice(1);
    checkName(subject, wireName);
    const path = `/${name}/${wireName}`;
    if (paths.has(path)) invalidModel(subject, `another method is also named ${wireName}`);
    paths.add(path);
    return [key, defineMethod(path, method, model)];
  });
  return { name, methods, definition: Object.fromEntries(entries) };
}

function checkName(subject: string, name: unknown): void {
  if (typeof name !== 'string' || !/^[^\s/]+$/.test(name)) {
    invalidModel(subject, `expected a name with no slash or space, got ${describe(name)}`);
  }
}

function defineMethod(path: string, method: Method, model: TypeModel): MethodDefinition {
  const request = model.for(method.request);
  const response = model.for(method.response);
  return {
    path,
    requestStream: method.requestStream,
    responseStream: method.responseStream,
    requestSerialize: request.serialize,
    requestDeserialize: request.deserialize,
    responseSerialize: response.serialize,
    responseDeserialize: response.deserialize,
  };
}
