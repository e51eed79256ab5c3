import type { Class } from '../types/expressions.js';
import { Builder } from './builder.js';
import { checkProperties, classPlanOf } from './contracts.js';
import { copyWith } from './copy-with.js';
import { toValueError } from './faults.js';
import type { Init } from './init.js';
import { snapshotFor, type ValueOptions } from './options.js';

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
  const snapshot = snapshotFor('create', options);
  const plan = classPlanOf('create', type, snapshot);
  checkProperties('create', init);
  // An instance has more to it than its keys show: a subtype, private members, unknown fields.
  if (init instanceof plan.type) return copyWith(init as T, {}, options);
  try {
    return new Builder(snapshot, snapshot.rootOf(type).limits.maxDepth).create(plan, init) as T;
  } catch (error) {
    throw toValueError(error, 'create', plan.name);
  }
}
