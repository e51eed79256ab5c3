import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Class } from '../types/expressions.js';
import type { Init } from '../values/init.js';
import { areEqualIn, copyIn, createIn } from '../values/operations.js';
import type { PrecompiledModel } from './model.js';

/** The core's `create`, `copyWith` and `equals`, for the contracts of one model. They need no `this`. */
export interface ValueFunctions {
  /** An instance with the given properties. Nested plain objects become instances. */
  create<T extends object>(this: void, type: Class<T>, init?: Init<T>): T;
  /** A changed copy of a value whose type is generic, such as `this` in a method. */
  copyWith<T extends object, Key extends keyof T>(this: void, value: T, changes: Pick<T, Key>): T;
  /** A shallow copy with some changes, which keeps the class and the unknown fields. */
  copyWith<T extends object>(this: void, value: T, changes: Init<T>): T;
  /** Whether two values are the same message. */
  equals<T extends object>(this: void, a: T | null | undefined, b: T | null | undefined): boolean;
}

/**
 * A precompiled model with `create`, `copyWith` and `equals`. Unlike the core's, they add no planner
 * to a bundle.
 * @example export const { create, copyWith, equals } = withValues(model);
 */
export function withValues<Model extends Pick<PrecompiledModel, 'serialize' | 'deserialize'>>(
  model: Model,
): Model & ValueFunctions {
  const catalog = (model as Partial<PrecompiledModel> | undefined)?.catalog;
  if (!catalog) invalidModel(describe(model), 'withValues takes a precompiled model');
  return Object.assign(Object.create(Object.getPrototypeOf(model)), model, {
    create: (type: Class, init = {}) => createIn(catalog.current(), type, init),
    copyWith: (value: object, changes: object) => copyIn(catalog.current(), value, changes),
    equals: (a: unknown, b: unknown) => areEqualIn(catalog.current(), a, b),
  });
}
