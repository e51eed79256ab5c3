import { isPlainObject } from '../errors/describe.js';
import { Fault, invalidValue, within } from '../errors/fault.js';
import type { Properties } from '../plan/access.js';
import { askGuard } from '../plan/guards.js';
import { membersOf, type ClassPlan, type LevelPlan, type MemberPlan } from '../plan/plan.js';

export function construct({ type, options }: ClassPlan): object {
  return options.skipConstructor ? Object.create(type.prototype) : new (type as new () => object)();
}

export function checkMergeTarget({ type, name }: ClassPlan, target: unknown): void {
  if (target instanceof type || isPlainObject(target)) return;
  invalidValue(`an instance of ${name} or a plain object to read into`, target);
}

export function getMember({ key, access }: MemberPlan, owner: object): unknown {
  return access ? access.get(owner) : (owner as Properties)[key];
}

export function setMember({ key, access }: MemberPlan, owner: object, value: unknown): void {
  if (access) access.set(owner, value);
  else (owner as Properties)[key] = value;
}

/** Whether the value is one that the member has, as opposed to its absence. */
export function isSet(member: MemberPlan, value: unknown): boolean {
  return value !== undefined && (value !== null || member.writesNull);
}

/** An absent value that all objects can share, wrapped since it may be undefined. */
export function sharedAbsentValue({ absent }: MemberPlan): { value: unknown } | undefined {
  const value = absent?.();
  return absent && Object(value) !== value ? { value } : undefined;
}

export function absentValueSetter(plan: ClassPlan): (owner: object) => void {
  const resets = membersOf(plan)
    .filter((member) => member.absent)
    .map((member) => ({
      member,
      key: member.key,
      shared: member.access ? undefined : sharedAbsentValue(member),
    }));
  return (owner) => {
    for (let index = 0; index < resets.length; index++) {
      const { member, key, shared } = resets[index];
      if (shared) (owner as Properties)[key] = shared.value;
      else setMember(member, owner, member.absent!());
    }
  };
}

/** The other members of the member's oneof. */
export function rivalsOf(member: MemberPlan, level: LevelPlan): MemberPlan[] {
  if (member.oneof === undefined) return [];
  return level.members.filter((other) => other !== member && other.oneof === member.oneof);
}

/** The members of each oneof. */
export function oneofsOf({ members }: LevelPlan): MemberPlan[][] {
  return [...new Set(members.map((member) => member.oneof))]
    .filter((oneof) => oneof !== undefined)
    .map((oneof) => members.filter((member) => member.oneof === oneof));
}

/** Refuses an object with two members of a oneof set, since a reader would keep only the last. */
export function checkOneof(group: readonly MemberPlan[], owner: object): void {
  let chosen: MemberPlan | undefined;
  for (const member of group) {
    if (askGuard(member, owner) === false || !isSet(member, getMember(member, owner))) continue;
    if (chosen) {
      const reason = `${String(chosen.key)} is set too, in the oneof ${member.oneof}. Clear one of them`;
      throw within(new Fault('INVALID_VALUE', reason), member.label);
    }
    chosen = member;
  }
}
