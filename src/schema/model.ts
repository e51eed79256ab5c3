import type { ClassPlan, MessagePlan, SurrogatePlan, ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';

/** What is on the wire, where a surrogate leaves no trace. */
export type WirePlan = Exclude<ValuePlan, SurrogatePlan>;

export function onWire(plan: ValuePlan): WirePlan {
  return plan.kind === 'surrogate' ? onWire(plan.wire) : plan;
}

/** The outermost message of a value: that of the root of its hierarchy. */
export function outerPlan({ type, level }: MessagePlan, planner: Planner): ClassPlan {
  return planner.planClass(planner.planClass(type, level).levels[0].type, level);
}

/** The names and numbers of an enum, without what a TypeScript enum maps back. */
export function enumEntries(values: object): [name: string, number: number | bigint][] {
  return Object.entries(values).filter(([, number]) => typeof number !== 'string');
}
