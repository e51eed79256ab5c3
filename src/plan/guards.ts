import { findProperty, type Properties } from './access.js';
import { isMergeable, membersOf, type ClassPlan, type GuardKeys, type MemberPlan } from './plan.js';

/** Whether the object, or the prototype, has `xSpecified` or `shouldSerializeX` for the member. */
export function hasGuard({ specifiedKey, shouldSerializeKey }: GuardKeys, owner: object): boolean {
  return (
    (!!specifiedKey && specifiedKey in owner) ||
    (!!shouldSerializeKey && shouldSerializeKey in owner)
  );
}

/** What the object's guard says about writing the member, or undefined if it has none. */
export function askGuard(member: MemberPlan, owner: object): boolean | undefined {
  const { specifiedKey, shouldSerializeKey } = member;
  const specified = specifiedKey ? (owner as Properties)[specifiedKey] : undefined;
  if (specified !== undefined) return !!specified;
  const method = shouldSerializeKey && (owner as Properties)[shouldSerializeKey];
  return typeof method === 'function' ? !!method.call(owner) : undefined;
}

/** Whether an instance, or the prototype, has a guard for any member. */
export const hasGuards = (plan: ClassPlan, owner: object): boolean =>
  membersOf(plan).some((member) => hasGuard(member, owner));

/** Whether a plain object needs the guards that only an instance shows, such as those a helper sets. */
export function needsGuardsOf(plan: ClassPlan, sample: () => object): boolean {
  return membersOf(plan).some((member) => member.isOmitted && hasGuard(member, sample()));
}

/**
 * A reader leaves a guarded member as the constructor set it. So where an object gives no answer
 * for a guard of its class, as a plain object does not, a zero has to be written.
 */
export function guardAsker(
  plan: ClassPlan,
  sample: () => object,
): (owner: object) => (boolean | undefined)[] {
  const members = membersOf(plan);
  const keepsZero = (member: MemberPlan, owner: object): boolean => {
    if (!member.isOmitted) return false;
    if (hasGuard(member, plan.type.prototype)) return true;
    if (!(owner instanceof plan.type)) return hasGuard(member, sample());
    return (
      hasGuard(member, owner) &&
      (sample() === plan.type.prototype || hasGuard(member, sample())) &&
      !member.isOmitted((sample() as Properties)[member.key])
    );
  };
  return (owner) =>
    members.map((member) => askGuard(member, owner) ?? (keepsZero(member, owner) || undefined));
}

/**
 * The plan for reading. A guard may be an instance field, which no class shows, and constructing
 * an object just to look would have side effects; so this waits for the first real instance.
 */
export function withGuardsOf(plan: ClassPlan, instance: object): ClassPlan {
  if (!hasGuards(plan, instance)) return plan;
  const adjust = (member: MemberPlan): MemberPlan => {
    if (!hasGuard(member, instance)) return member;
    const specified = member.specifiedKey ? findProperty(instance, member.specifiedKey) : undefined;
    const mayKeepItems = member.replaces === 'never' && isMergeable(member.value);
    return {
      ...member,
      absent: member.hasPresence ? member.absent : undefined,
      replaces: mayKeepItems ? 'unlessMerging' : member.replaces,
      setsSpecified: !!(specified?.writable ?? specified?.set),
    };
  };
  return {
    ...plan,
    levels: plan.levels.map((level) => ({ ...level, members: level.members.map(adjust) })),
  };
}

/**
 * For a class without guards, whether one may have been put on an object whose constructor is `type`.
 * Listing its keys costs far less than looking up the two guards of every member.
 */
export function ownGuardTester(plan: ClassPlan): (owner: object, type: unknown) => boolean {
  const guards = new Set(
    membersOf(plan).flatMap((member) => [member.specifiedKey, member.shouldSerializeKey]),
  );
  const lastKeys: string[] = [];
  let isGuarded: boolean | undefined;
  return (owner, type) => {
    // A helper may define guards that no listing shows, so the first instance is asked for each.
    if (type === plan.type) {
      isGuarded ??= hasGuards(plan, owner);
      if (isGuarded) return true;
    }
    let index = 0;
    for (const key in owner) {
      if (key !== lastKeys[index]) {
        if (guards.has(key)) return true;
        lastKeys[index] = key;
      }
      index++;
    }
    return type !== plan.type && type !== Object;
  };
}
