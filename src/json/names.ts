import { isInHierarchy } from '../compile/subtypes.js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import {
  isSameProperty,
  membersOf,
  ownLevel,
  subClassesOf,
  type BoxedPlan,
  type ClassPlan,
  type MemberPlan,
  type ValuePlan,
} from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import type { Class } from '../types/expressions.js';

export const TYPE_KEY = '$type';
export const UNKNOWN_KEY = '$unknown';

/** A hierarchy is one flat object, so a name must be unique across all its levels. */
export function checkNames(plan: ClassPlan, nameOf: (member: MemberPlan) => string): void {
  const taken = new Map<string, MemberPlan>();
  for (const member of membersOf(plan)) {
    const name = nameOf(member);
    const rival = taken.get(name) ?? member;
    const isOurs =
      name === TYPE_KEY ? isInHierarchy(plan) : name === UNKNOWN_KEY && plan.extensible;
    if (isOurs || !isSameProperty(rival, member)) {
      const reason = `its name in JSON, ${describe(name)}, is taken. Give it another name or jsonName`;
      invalidModel(plan.name + member.label, reason);
    }
    taken.set(name, member);
  }
}

/** What `$type` says for each class of a hierarchy: its name, with its package where two share one. */
export function typeNamesOf(plan: ClassPlan, planner: Planner): Map<string, Class> {
  const plans = [planner.planClass(plan.levels[0].type)];
  for (const each of plans) {
    for (const type of subClassesOf(ownLevel(each))) plans.push(planner.planClass(type));
  }
  const counts = new Map<string, number>();
  for (const { name } of plans) counts.set(name, (counts.get(name) ?? 0) + 1);
  const types = new Map<string, Class>();
  for (const { name, fullName, type } of plans) {
    const typeName = counts.get(name) === 1 ? name : fullName;
    if (types.has(typeName)) {
      const reason = `two classes of its hierarchy are called ${typeName}, which JSON cannot tell apart. Give one another name`;
      invalidModel(plans[0].name, reason);
    }
    types.set(typeName, type);
  }
  return types;
}

export const typeNameOf = (plan: ClassPlan, planner: Planner): string =>
  [...typeNamesOf(plan, planner)].find(([, type]) => type === plan.type)![0];

/** The key of each kind of a boxed value: its type's name, with its number where two share one. */
export function kindNamesOf({ layout }: BoxedPlan, planner: Planner): string[] {
  const nameOf = (value: ValuePlan): string => {
    if (value.kind === 'scalar' && value.enum) return value.enum.name ?? 'enum';
    if ('typeName' in value) return value.typeName;
    return planner.hierarchy.nameOf((value as { type: Class }).type);
  };
  const names = layout.map(({ value }) => nameOf(value));
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name}_${layout[index].number}`,
  );
}
