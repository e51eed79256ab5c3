import type { Init } from './init.js';
import { copyIn } from './operations.js';
import { snapshotFor, type ValueOptions } from './options.js';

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
  return copyIn(snapshotFor('copyWith', options), value, changes);
}
