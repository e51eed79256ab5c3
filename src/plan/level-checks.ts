import { propertyOf } from '../contracts/declarations.js';
import type { ContractOptions } from '../contracts/options.js';
import { invalidModel } from '../errors/errors.js';
import { cached } from '../types/cache.js';
import type { Hierarchy } from './hierarchy.js';
import {
  isMergeable,
  isSameProperty,
  labelOf,
  membersOf,
  type LevelPlan,
  type MemberPlan,
} from './plan.js';

type Reserved = NonNullable<ContractOptions['reserved']>;

export function isReserved(number: number, reserved: Reserved): boolean {
  return reserved.some((entry) =>
    typeof entry === 'object' ? number >= entry[0] && number <= entry[1] : entry === number,
  );
}

/** Members and subtypes share the field numbers of a level: none may be taken twice or reserved. */
export function checkLevel(level: LevelPlan, reserved: Reserved, hierarchy: Hierarchy): void {
  const users = new Map<number, string>();
  const claim = (number: number, name: string, subject: string): void => {
    const user = users.get(number);
    if (user) invalidModel(subject, `${user} has the field number ${number} too. Pick another`);
    users.set(number, subject);
    if (isReserved(number, reserved)) {
      invalidModel(subject, `the field number ${number} is reserved. Pick another`);
    }
    if (reserved.includes(name))
      invalidModel(subject, `the name ${name} is reserved. Pick another`);
  };
  const byProperty = new Map<unknown, MemberPlan>();
  const byOneof = new Map<string, MemberPlan>();
  for (const member of level.members) {
    const { number, name, key, union, oneof } = member;
    const label = labelOf(propertyOf(member));
    const subject = level.name + label + (union === undefined ? '' : labelOf(key));
    const twin = byProperty.get(propertyOf(member));
    const isOtherCase = union !== undefined && twin?.union === union && twin.key !== key;
    if (twin && !isOtherCase && !label.startsWith('.#')) {
      invalidModel(subject, 'it is declared as a member twice. Remove one declaration');
    }
    byProperty.set(propertyOf(member), member);
    if (oneof !== undefined && cached(byOneof, oneof, () => member).union !== union) {
      invalidModel(subject, `another property is in the oneof ${oneof} too. Rename one oneof`);
    }
    claim(number, name, subject);
  }
  for (const { number, type } of level.subTypes) {
    const name = hierarchy.nameOf(type);
    claim(number, name, `the subtype ${name} of ${level.name}`);
  }
}

/** Applies the planned class's `alwaysWrite`, which may name the members of any level. */
export function withAlwaysWritten(
  levels: readonly LevelPlan[],
  keys: readonly unknown[] | undefined,
): readonly LevelPlan[] {
  if (!keys) return levels;
  for (const key of keys) {
    if (membersOf({ levels }).some((member) => member.key === key)) continue;
    invalidModel(levels.at(-1)!.name, `alwaysWrite names ${String(key)}, which is not a member`);
  }
  const adjust = (member: MemberPlan): MemberPlan =>
    keys.includes(member.key) ? { ...member, isOmitted: undefined } : member;
  return levels.map((level) => ({ ...level, members: level.members.map(adjust) }));
}

/**
 * A member that a subclass annotates again is written at both levels, as in protobuf-net. Reading
 * takes one of the copies, where protobuf-net would add one list to the other.
 */
export function withRedeclarations(levels: readonly LevelPlan[]): readonly LevelPlan[] {
  if (levels.length === 1) return levels;
  const members = membersOf({ levels });
  const adjust = (member: MemberPlan): MemberPlan => {
    const twin = members.find((other) => other !== member && isSameProperty(other, member));
    if (!twin) return member;
    const mayAdd = member.replaces === 'never' && isMergeable(member.value);
    // An absent field means the member's absent value, so no copy may be left off for another's.
    const isAlike =
      twin.hasPresence === member.hasPresence && twin.defaultValue === member.defaultValue;
    return {
      ...member,
      replaces: mayAdd ? 'unlessMerging' : member.replaces,
      isOmitted: isAlike ? member.isOmitted : undefined,
    };
  };
  return levels.map((level) => ({ ...level, members: level.members.map(adjust) }));
}
