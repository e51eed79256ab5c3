import type { Issue } from '../errors/errors.js';
import { contractOf } from './contracts.js';
import { rootsFor, type ValueOptions } from './options.js';

/**
 * The issues that reading the value would report: mandatory members that are absent, and rules of
 * `validate` schemas that it breaks, at any depth. A valid value has none.
 */
export function validate(value: object, options?: ValueOptions): Issue[] {
  const roots = rootsFor('validate', options);
  const contract = contractOf('validate', value, roots, 'Make an instance with create()');
  return roots.rootOf(contract).judge?.issuesOf(value) ?? [];
}
