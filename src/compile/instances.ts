import { isPlainObject } from '../errors/describe.js';
import { Fault, invalidValue, within, withinItem } from '../errors/fault.js';
import type { Properties } from '../plan/access.js';
import { askGuard } from '../plan/guards.js';
import {
  labelOf,
  membersOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
} from '../plan/plan.js';
import { cached } from '../types/cache.js';
import type { Reader } from '../wire/reader.js';

export function construct({ type, options }: ClassPlan): object {
  return options.skipConstructor ? Object.create(type.prototype) : new (type as new () => object)();
}

/**
 * esbuild's helpers for decorators redefine a class's name, which makes V8 keep the class as a
 * table, and constructing a subclass three times as slow. V8 undoes that for a base class.
 */
export function speedUpConstructor(plan: ClassPlan): void {
  void class extends (plan.type as new () => object) {};
}

/** Gives one instance to look at. Constructors can have effects, so ask only as a last resort. */
export function sampler(plan: ClassPlan): () => object {
  let sample: object | undefined;
  return () => {
    try {
      return (sample ??= construct(plan));
    } catch {
      // A class that is only ever written may have a constructor that needs arguments.
      return (sample = plan.type.prototype);
    }
  };
}

export function checkMergeTarget({ type, name }: ClassPlan, target: unknown): void {
  if (target instanceof type || isPlainObject(target)) return;
  invalidValue(`an instance of ${name} or a plain object to read into`, target);
}

const samplers = new WeakMap<ClassPlan, () => object>();

/**
 * Whether a member holds an object that the constructor gives to every instance. A message that
 * comes twice is merged, and that must not let input change such an object.
 */
export function isInitial(reader: Reader, plan: ClassPlan, index: number, owner: object): boolean {
  if (reader.isMerge) return false;
  const member = membersOf(plan)[index];
  const value = getMember(member, owner);
  const sample = cached(samplers, plan, () => sampler(plan));
  return Object(value) === value && value === getMember(member, sample());
}

export function getMember({ key, access }: MemberPlan, owner: object): unknown {
  return access ? access.get(owner) : (owner as Properties)[key];
}

export function setMember({ key, access }: MemberPlan, owner: object, value: unknown): void {
  if (access) access.set(owner, value);
  else (owner as Properties)[key] = value;
}

/** Sets a member that was read, and clears the others of its oneof. */
export function storeMember(
  member: MemberPlan,
  rivals: readonly MemberPlan[],
  owner: object,
  value: unknown,
): void {
  for (const rival of rivals) {
    if (isSet(rival, getMember(rival, owner))) setMember(rival, owner, rival.absent!());
  }
  setMember(member, owner, value);
  if (member.setsSpecified) (owner as Properties)[member.specifiedKey!] = true;
}

/** Adds a member of the class and an item, each by its index unless negative, to a fault's path. */
export function withinMember(
  error: unknown,
  plan: ClassPlan,
  member: number,
  item: number,
  owner: object,
): unknown {
  return member < 0 ? error : within(withinItem(error, item), membersOf(plan)[member].label, owner);
}

/** Whether the value is one that the member has, as opposed to its absence. */
export function isSet(member: MemberPlan, value: unknown): boolean {
  return value !== undefined && (value !== null || member.writesNull);
}

export const MANDATORY = 'it is mandatory, but absent';

export function refuseAbsent(): never {
  throw new Fault('BROKEN_RULE', MANDATORY);
}

/** An absent value that all objects can share, wrapped since it may be undefined. */
export function sharedAbsentValue({ absent }: MemberPlan): { value: unknown } | undefined {
  const value = absent?.();
  return absent && Object(value) !== value ? { value } : undefined;
}

export function absentValueSetter(
  plan: ClassPlan,
  members = membersOf(plan),
): (owner: object) => void {
  const resets = members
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

/** The other members of the member's oneof. A union has none, since one case replaces another. */
export function rivalsOf(member: MemberPlan, level: LevelPlan): MemberPlan[] {
  if (member.oneof === undefined || member.union !== undefined) return [];
  return level.members.filter((other) => other !== member && other.oneof === member.oneof);
}

/** The members of each oneof. */
export function oneofsOf({ members }: LevelPlan): MemberPlan[][] {
  return [...new Set(members.map((member) => member.oneof))]
    .filter((oneof) => oneof !== undefined)
    .map((oneof) => members.filter((member) => member.oneof === oneof));
}

/**
 * Refuses an object with two members of a oneof set, since a reader would keep only the last. Of a
 * union, it refuses an unknown case and a missing value.
 */
export function checkOneof(group: readonly MemberPlan[], owner: object): void {
  const union = group[0]?.union;
  if (union !== undefined) {
    try {
      return void group.some((member) => getMember(member, owner) !== undefined);
    } catch (error) {
      throw within(error, labelOf(union));
    }
  }
  let chosen: MemberPlan | undefined;
  for (const member of group) {
    if (!isSet(member, getMember(member, owner)) || askGuard(member, owner) === false) continue;
    if (chosen) {
      const reason = `${String(chosen.key)} is set too, in the oneof ${member.oneof}. Clear one of them`;
      throw within(new Fault('INVALID_VALUE', reason), member.label);
    }
    chosen = member;
  }
}
