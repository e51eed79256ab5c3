import { isPlainObject } from '../errors/describe.js';
import { Comparer } from './comparer.js';
import { contractOf } from './contracts.js';
import { toValueError } from './faults.js';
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
  const snapshot = snapshotFor('equals', options);
  if (a == null || b == null) return a == null && b == null;
  if (isPlainObject(a) !== isPlainObject(b)) return false;
  const fix = 'Make instances with create()';
  const contract = contractOf('equals', a, snapshot, fix);
  if (contract !== contractOf('equals', b, snapshot, fix)) return false;
  const { plan, name, limits } = snapshot.rootOf(contract);
  try {
    return new Comparer(snapshot, limits.maxDepth).values(plan, a, b);
  } catch (error) {
    throw toValueError(error, 'compare', name);
  }
}
