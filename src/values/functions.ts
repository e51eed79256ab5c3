// The everyday functions, for the model that their last argument names.
import type { Issue } from '../errors/errors.js';
import type { Class } from '../types/expressions.js';
import { contractOfInstance } from './contracts.js';
import type { Init } from './init.js';
import { areEqualIn, copyIn, createIn } from './operations.js';
import { rootsFor, type ValueOptions } from './options.js';

/**
 * An instance with the given properties. Initializers stay where `init` is silent, and nested
 * plain objects become instances. A key that the class does not have is an error.
 * @example create(Person, { name: 'Ada', address: { city: 'London' } })
 */
export function create<T extends object>(
  type: Class<T>,
  init: Init<T> = {},
  options?: ValueOptions,
): T {
  return createIn(rootsFor('create', options), type, init) as T;
}

/** A changed copy of a value whose type is generic, such as `this` in a method. */
export function copyWith<T extends object, Key extends keyof T>(
  value: T,
  changes: Pick<T, Key>,
  options?: ValueOptions,
): T;
/**
 * What `{ ...value, ...changes }` is used for, but the copy keeps the class, the private members
 * and the unknown fields. It is shallow. Nested plain objects become instances, as in `create`.
 * @example copyWith(dog, { name: 'Max' })
 */
export function copyWith<T extends object>(value: T, changes: Init<T>, options?: ValueOptions): T;
export function copyWith(value: object, changes: object, options?: ValueOptions): object {
  return copyIn(rootsFor('copyWith', options), value, changes);
}

/**
 * Whether two values are the same message: one class, with equal members and unknown fields.
 * Properties that are no members do not count, nor does the order of a map or a set.
 */
export function equals<T extends object>(
  a: T | null | undefined,
  b: T | null | undefined,
  options?: ValueOptions,
): boolean {
  return areEqualIn(rootsFor('equals', options), a, b);
}

/**
 * The issues that reading the value would report: mandatory members that are absent, and rules of
 * `validate` schemas that it breaks, at any depth. A valid value has none.
 */
export function validate(value: object, options?: ValueOptions): Issue[] {
  const roots = rootsFor('validate', options);
  const contract = contractOfInstance('validate', value, roots, 'Make an instance with create()');
  return roots.rootOf(contract).judge?.issuesOf(value) ?? [];
}
