import { withGuardsOf } from '../plan/guards.js';
import { Builder } from './builder.js';
import { checkProperties, classPlanOf, contractOf } from './contracts.js';
import { toValueError } from './faults.js';
import type { Init } from './init.js';
import { snapshotFor, type ValueOptions } from './options.js';
import { shallowCopy } from './shallow-copy.js';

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
  const snapshot = snapshotFor('copyWith', options);
  const contract = contractOf('copyWith', value, snapshot, 'Make an instance with create()');
  const plan = classPlanOf('copyWith', contract, snapshot);
  checkProperties('copyWith', changes);
  try {
    const copy = shallowCopy(value, plan);
    const builder = new Builder(snapshot, snapshot.rootOf(contract).limits.maxDepth - 1);
    builder.assign(withGuardsOf(plan, copy), copy, changes, true);
    return copy;
  } catch (error) {
    throw toValueError(error, 'copy', plan.name);
  }
}
