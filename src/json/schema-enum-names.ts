// The names that `getProto` gives the values of an enum, which other libraries then write.
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import { labelOf, ownLevel, partsOf, type ScalarPlan, type ValuePlan } from '../plan/plan.js';
import { declaredValues } from '../schema/enums.js';
import { pascalCase, simpleName } from '../schema/names.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';

/** The types of one call. */
export interface Scope {
  readonly snapshot: Snapshot;
  readonly root: PlannedRoot;
  readonly types: readonly Class[] | undefined;
}

const numbersOfEnums = new WeakMap<ScalarPlan, Map<string, number>>();
const namesInRoots = new WeakMap<PlannedRoot, Map<object, Set<string>>>();

/** Knows `in_progress` for `'in-progress'`, `Color_Red`, and `Color_UNSPECIFIED` for a missing zero. */
export function schemaNumberOf(name: string, plan: ScalarPlan, scope: Scope): number | undefined {
  const { snapshot, types = [] } = scope;
  const numbers = cached(numbersOfEnums, plan, () => new Map(declaredValues(plan)));
  if (numbers.has(name)) return numbers.get(name);
  for (const root of [scope.root, ...types.map((type) => snapshot.rootOf(type))]) {
    const names = cached(namesInRoots, root, () => enumNamesIn(root, snapshot));
    for (const enumName of names.get(plan.enum!.values) ?? []) {
      if (!name.startsWith(`${enumName}_`)) continue;
      const own = name.slice(enumName.length + 1);
      if (numbers.has(own)) return numbers.get(own);
      if (own === 'UNSPECIFIED' && ![...numbers.values()].includes(0)) return 0;
    }
  }
  return undefined;
}

/** An enum is called what any use of it says, or else after a member that holds it. */
function enumNamesIn(root: PlannedRoot, { planner }: Snapshot): Map<object, Set<string>> {
  const names = new Map<object, Set<string>>();
  const visit = (value: ValuePlan, holder: string): void => {
    if (value.kind === 'scalar' && value.enum) {
      const name = value.enum.name ?? pascalCase(holder.replace(/\W/g, '_'));
      cached(names, value.enum.values, () => new Set()).add(simpleName(name));
    }
    partsOf(value).forEach((part, index) =>
      visit(part, value.kind === 'map' && index === 0 ? `${holder}.key` : holder),
    );
  };
  visit(root.plan, root.name);
  for (const plan of planner.plansIn(root.plan)) {
    const { name, members } = ownLevel(plan);
    for (const { value, key } of members) visit(value, name + labelOf(key));
  }
  return names;
}
