// Compilers call a decorator in one of three ways:
//   legacy    (class) or (prototype, key)
//   standard  (value, context)
//   2018      (descriptor), as Next.js does with no setting
import { describe, nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Class } from '../types/expressions.js';
import type { Declaration, Key, PrivateAccess } from './declarations.js';
import { markAsNoComponent } from './hot-reload.js';
import { declare } from './registry.js';

type Decorator = (target: unknown, keyOrContext?: unknown, index?: unknown) => unknown;

/** The second argument of a standard decorator. */
interface Context {
  kind: string;
  name: Key;
  static?: boolean;
  private?: boolean;
  access?: PrivateAccess;
  metadata?: object;
}

/** The only argument of a decorator of 2018. That of a class has neither property. */
interface Descriptor {
  key?: Key;
  placement?: 'own' | 'prototype' | 'static';
}

export const isDescriptor = (value: unknown): value is Descriptor =>
  Object(value)[Symbol.toStringTag] === 'Descriptor';

const isKey = (value: unknown): value is Key => /^(string|symbol|number)$/.test(typeof value);

const asContext = (value: unknown): Context | undefined =>
  typeof value === 'object' && value && 'kind' in value ? (value as Context) : undefined;

function refuseConvention(subject: string): never {
  invalidModel(
    subject,
    'the compiler calls decorators in a way that protocontract does not know. Set "experimentalDecorators": true in tsconfig.json, or use TypeScript 5.2 or later, or the decorator version "2023-11" of Babel or SWC',
  );
}

/** A descriptor comes before its class exists, so its finisher makes the legacy call afterwards. */
function withDescriptors(decorate: Decorator): Decorator {
  return (target, keyOrContext, index) => {
    if (keyOrContext !== undefined || !isDescriptor(target))
      return decorate(target, keyOrContext, index);
    const { key, placement = 'static' } = target;
    const finisher = (type: Class): unknown =>
      decorate(placement === 'static' ? type : type.prototype, key);
    return { ...target, finisher };
  };
}

export function classDecorator(record: (declaration: Declaration, type: Class) => void): Decorator {
  return withDescriptors((type, keyOrContext) => {
    const context = asContext(keyOrContext);
    const key = context && context.kind !== 'class' ? context.name : keyOrContext;
    if (typeof key === 'string' || typeof key === 'symbol') {
      invalidModel(String(key), "it has a class's decorator. Use @ProtoMember on a property");
    }
    if (typeof type !== 'function') refuseConvention(describe(type));
    markAsNoComponent(type);
    record(declare(context?.metadata ?? type), type as Class);
  });
}

export function elementDecorator(
  record: (declaration: Declaration, key: Key, access?: PrivateAccess) => void,
): Decorator {
  return withDescriptors((target, keyOrContext, index) => {
    if (typeof index === 'number') {
      const subject = `parameter ${index + 1} of ${String(keyOrContext ?? nameOf(target as Class))}`;
      invalidModel(subject, 'a parameter is no member. Declare a property, and decorate that');
    }
    const context = asContext(keyOrContext);
    const key = context ? context.name : keyOrContext;
    if (context ? context.static || context.kind === 'class' : typeof target === 'function') {
      const subject = String(key ?? nameOf(target as Class));
      invalidModel(subject, 'it is static or a class. Decorate an instance property or method');
    }
    if (!isKey(key)) refuseConvention('a decorated member');
    const owner = context ? context.metadata : classWithPrototype(target);
    if (!owner) refuseConvention(String(key));
    record(declare(owner), key, context?.private ? context.access : undefined);
  });
}

function classWithPrototype(prototype: unknown): object | undefined {
  const { constructor } = Object(prototype) as object;
  return constructor === Object ? undefined : constructor;
}
