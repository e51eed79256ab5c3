import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { anything, checkOptions } from '../plan/validate.js';
import { ProtoType } from '../types/expressions.js';
import type { MethodOptions, Methods } from './methods.js';
import { SERVICE_MODEL_RULE, type ServiceModel } from './model.js';

/** The options of `defineService`. */
export interface ServiceOptions {
  /** The model that writes and reads the messages. The default is `RuntimeTypeModel.default`. */
  model?: ServiceModel | undefined;
  /** Any value of your own, which the service keeps as `meta`. */
  meta?: unknown;
}

/** A service, for the clients and the server of any transport. */
export interface Service<M extends Methods = Methods> {
  /** The full name, with its package. */
  readonly name: string;
  /** The methods, as they were given. */
  readonly methods: M;
  /** The model, if one was given. */
  readonly model?: ServiceModel | undefined;
  /** The option `meta`, if it was given. */
  readonly meta?: unknown;
}

/**
 * Defines a service, apart from any transport.
 * @param name The full name, such as `'Shop.Orders'` for the C# interface `Shop.IOrders`.
 * @example defineService('Shop.Orders', { find: unary(OrderQuery, Order) })
 */
export function defineService<M extends Methods>(
  name: string,
  methods: M,
  options: ServiceOptions = {},
): Service<M> {
  checkName('a service', name);
  checkOptions(name, options, { model: SERVICE_MODEL_RULE, meta: anything });
  if (typeof methods !== 'object' || !methods) {
    invalidModel(name, `expected an object of methods, got ${describe(methods)}`);
  }
  const wireNames = new Set<string>();
  for (const [key, method] of Object.entries(methods)) {
    const subject = `${name}.${key}`;
    if (!looksLikeType(method?.request) || !looksLikeType(method.response)) {
      invalidModel(
        subject,
        'expected a method of two types, as in unary(Query, Order). For a class that is defined later, write () => Order',
      );
    }
    const wireName = wireNameOf(key, method);
    checkName(subject, wireName);
    if (wireNames.has(wireName)) invalidModel(subject, `another method is also named ${wireName}`);
    wireNames.add(wireName);
  }
  const { model, meta } = options;
  return { name, methods, ...(model && { model }), ...(meta !== undefined && { meta }) };
}

/** What the method under `key` is called on the wire and in a schema. */
export function wireNameOf(key: string, method: MethodOptions): string {
  return method.name ?? key.charAt(0).toUpperCase() + key.slice(1);
}

export function pathOf(service: Service, key: string): string {
  return `/${service.name}/${wireNameOf(key, service.methods[key])}`;
}

export function isService(value: unknown): value is Service {
  const { name, methods } = (value ?? {}) as Partial<Service>;
  return typeof value === 'object' && typeof name === 'string' && typeof methods === 'object';
}

export function checkService(service: unknown): void {
  if (!isService(service)) invalidModel(describe(service), 'expected the result of defineService');
}

function checkName(subject: string, name: unknown): void {
  if (typeof name !== 'string' || !/^[^\s/]+$/.test(name)) {
    invalidModel(subject, `expected a name with no slash or space, got ${describe(name)}`);
  }
}

/** The model judges a type at its first use, when the classes that it names all exist. */
function looksLikeType(type: unknown): boolean {
  if (Array.isArray(type)) return type.length === 1 && looksLikeType(type[0]);
  return typeof type === 'function' || typeof type === 'string' || type instanceof ProtoType;
}
