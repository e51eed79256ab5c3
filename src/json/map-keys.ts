import type { BuiltInPlan, ScalarPlan, ValuePlan } from '../plan/plan.js';
import { fromWire, toWire } from '../types/conversions.js';
import { SKIPPED } from './leaves/enums.js';
import type { LeafOptions, LeafScope } from './leaves/forms.js';
import { leafOf } from './leaves/leaf.js';

/** Whether the key of a map can be the key of a JSON object. */
export const isTextKey = (plan: ValuePlan): boolean =>
  plan.kind === 'surrogate' ? isTextKey(plan.wire) : 'codec' in plan;

export function keyToText(plan: ValuePlan, options: LeafOptions): (key: unknown) => string {
  if (plan.kind === 'surrogate') {
    const toText = keyToText(plan.wire, options);
    return (key) => toText(toWire(plan, key));
  }
  const { toJson } = leafOf(plan as ScalarPlan | BuiltInPlan, options);
  return (key) => `${toJson(key)}`;
}

export function keyFromText(
  plan: ValuePlan,
  options: LeafOptions,
): (text: string, scope: LeafScope) => unknown {
  if (plan.kind === 'surrogate') {
    const fromText = keyFromText(plan.wire, options);
    return (text, scope) => {
      const wire = fromText(text, scope);
      return wire === SKIPPED ? wire : fromWire(plan, wire, -1);
    };
  }
  const leaf = plan as ScalarPlan | BuiltInPlan;
  const { fromJson } = leafOf(leaf, options);
  if (leaf.typeName !== 'bool') return fromJson;
  // .NET writes "True".
  const isBoolean = options.isDotNet ? /^(true|false)$/i : /^(true|false)$/;
  return (text, scope) => fromJson(isBoolean.test(text) ? text.length === 4 : text, scope);
}
