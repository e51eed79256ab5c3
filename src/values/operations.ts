// `create`, `copyWith` and `equals` for any model. Nothing here may import the planner, which a
// precompiled app does without.
import { isPlainObject } from '../errors/describe.js';
import type { Roots } from '../model/roots.js';
import { pickClasses } from '../model/picks.js';
import { withGuardsOf } from '../plan/guards.js';
import type { Class } from '../types/expressions.js';
import { Builder } from './builder.js';
import { Comparer } from './comparer.js';
import {
  checkProperties,
  classPlanOf,
  contractOfInstance,
  rootPlanOf,
  toValueError,
  wrongArgument,
} from './contracts.js';
import { changedCopy } from './shallow-copy.js';

export function createIn(roots: Roots, type: unknown, init: object): object {
  const plan = classPlanOf('create', type, roots);
  checkProperties('create', init);
  // An instance has more to it than its keys show: a subtype, private members, unknown fields.
  if (init instanceof plan.type) return copyIn(roots, init, {});
  if (pickClasses.has(init.constructor as Class)) {
    wrongArgument(
      'create',
      'the value was read with pick(), and lacks the rest. Read the whole type',
    );
  }
  try {
    return new Builder(roots, roots.rootOf(type).limits.maxDepth).create(plan, init);
  } catch (error) {
    throw toValueError(error, 'create', plan.name);
  }
}

export function copyIn(roots: Roots, value: object, changes: object): object {
  const contract = contractOfInstance('copyWith', value, roots, 'Make an instance with create()');
  const plan = classPlanOf('copyWith', contract, roots);
  checkProperties('copyWith', changes);
  const builder = new Builder(roots, roots.rootOf(contract).limits.maxDepth - 1);
  try {
    return changedCopy(value, plan, (copy) =>
      builder.assign(withGuardsOf(plan, copy), copy, changes, true),
    );
  } catch (error) {
    throw toValueError(error, 'copy', plan.name);
  }
}

export function areEqualIn(roots: Roots, a: unknown, b: unknown): boolean {
  if (a == null || b == null) return a == null && b == null;
  if (isPlainObject(a) !== isPlainObject(b)) return false;
  const fix = 'Make instances with create()';
  const contract = contractOfInstance('equals', a, roots, fix);
  if (contract !== contractOfInstance('equals', b, roots, fix)) return false;
  const { name, limits } = roots.rootOf(contract);
  try {
    return new Comparer(roots, limits.maxDepth).values(rootPlanOf(contract, roots), a, b);
  } catch (error) {
    throw toValueError(error, 'compare', name);
  }
}
