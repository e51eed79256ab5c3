import { Serializer } from '../model/runtime-type-model.js';
import type { Snapshot } from '../model/snapshot.js';
import type { TypeModel } from '../model/type-model.js';
import type { LevelPlan, SurrogatePlan, ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import type { Class } from '../types/expressions.js';
import type { CompatibilityLevel } from '../types/options.js';

/** What is on the wire, where a surrogate leaves no trace. */
export type WirePlan = Exclude<ValuePlan, SurrogatePlan>;

export function snapshotOf(model: TypeModel = Serializer): Snapshot {
  return model.catalog.current();
}

export function onWire(plan: ValuePlan): WirePlan {
  return plan.kind === 'surrogate' ? onWire(plan.wire) : plan;
}

/** The message that holds the members which the class itself declares. */
export function ownLevel(planner: Planner, type: Class, level?: CompatibilityLevel): LevelPlan {
  return planner.planClass(type, level).levels.at(-1)!;
}

/** The outermost message of a value of the class: that of the root of its hierarchy. */
export function outerLevel(planner: Planner, type: Class): LevelPlan {
  return ownLevel(planner, planner.planClass(type).levels[0].type);
}
