import type { BuiltInPlan, MemberPlan, MessagePlan, ScalarPlan } from '../../plan/plan.js';

/** A value that generated code writes and reads by itself. */
export type InlineValue = ScalarPlan | BuiltInPlan | MessagePlan;

/**
 * The value of a common member, or the item of its array. Every other shape is rare enough to stay
 * composed, and generated code calls its closure.
 */
export function inlineValueOf({ value, key, access }: MemberPlan): InlineValue | undefined {
  if (access || typeof key !== 'string') return undefined;
  const inner = value.kind === 'list' && value.container === 'array' ? value.item : value;
  return inner.kind === 'scalar' || inner.kind === 'builtIn' || inner.kind === 'message'
    ? inner
    : undefined;
}
