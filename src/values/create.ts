import type { Class } from '../types/expressions.js';
import type { Init } from './init.js';
import { createIn } from './operations.js';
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
  return createIn(snapshotFor('create', options), type, init) as T;
}
