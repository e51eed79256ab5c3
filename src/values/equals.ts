import { areEqualIn } from './operations.js';
import { snapshotFor, type ValueOptions } from './options.js';

/**
 * Whether two values are the same message: one class, with equal members and unknown fields.
 * Properties that are no members do not count, nor does the order of a map or a set.
 */
export function equals<T extends object>(
  a: T | null | undefined,
  b: T | null | undefined,
  options?: ValueOptions,
): boolean {
  return areEqualIn(snapshotFor('equals', options), a, b);
}
