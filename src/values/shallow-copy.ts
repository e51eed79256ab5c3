// The rule: a copy shares the original's values, but not the objects in which accessors keep their
// state. Where such state cannot be copied, the original is put right and the change is an error.
import { getMember, setMember } from '../compile/instances.js';
import { copyUnknownFields } from '../compile/unknown-fields.js';
import { findProperty, setOwn, type Properties } from '../plan/access.js';
import { askGuard } from '../plan/guards.js';
import { labelOf, membersOf, type ClassPlan, type MemberPlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';
import { blankOf } from './builder.js';
import { protectOriginal, type Reading } from './original.js';
import {
  accessorsOf,
  isBoundToOwner,
  isPrivate,
  keysOf,
  publicMembersOf,
  settersOf,
} from './properties.js';
import { StoreCopier } from './store-copier.js';

/** A new object of the source's class, with all that can be reached from outside, after `change`. */
export function changedCopy(
  source: object,
  plan: ClassPlan,
  change: (copy: object) => void,
): object {
  // The value may be of a subclass that is no contract.
  const type = Object.getPrototypeOf(source).constructor as Class;
  const blank = (): Properties => blankOf(type === plan.type ? plan : { ...plan, type }) as never;
  const readings = readingsOf(source, plan);
  const computed = readings.filter(({ isComputed }) => isComputed);
  const hasAccessors = computed.length > 0 || settersOf(source).length > 0;
  const checkOriginal = hasAccessors ? protectOriginal(source, readings) : undefined;
  const copy = blank();
  const stores = new StoreCopier(source, copy, blank, readings);
  try {
    for (const key of keysOf(source)) {
      const value = (source as Properties)[key];
      if (isBoundToOwner(source, key, value, copy)) continue;
      if (!hasAccessors || !stores.watch(key, value)) setOwn(copy, key, value);
    }
    for (const { member, value } of computed) {
      if (Object.is(getMember(member, copy), value)) continue;
      stores.writing(() => setMember(member, copy, value));
    }
    // Fields come last, since an accessor that reads one leaves a copy of its value there.
    for (const { member, value, isComputed } of readings) {
      if (isComputed) continue;
      if (Object(value) === value || !Object.is(copy[member.key], value)) copy[member.key] = value;
    }
    copyUnknownFields(source, copy);
    stores.writing(() => change(copy));
  } finally {
    stores.finish();
    checkOriginal?.(copy);
  }
  return copy;
}

function readingsOf(source: object, plan: ClassPlan): Reading[] {
  const members = publicMembersOf(plan);
  // The property of a union is copied as a whole, like one that is no member.
  const isWhole = (member?: MemberPlan): boolean =>
    !member || (member.union !== undefined && !isPrivate(member));
  const others = accessorsOf(source)
    .filter((key) => isWhole(members.get(key)))
    .map((key) => ({ key, label: labelOf(key) }) as MemberPlan);
  return [...membersOf(plan).filter((member) => !isWhole(member)), ...others]
    .filter((member) => askGuard(member, source) !== false)
    .map((member) => ({
      member,
      value: getMember(member, source),
      isComputed: !!member.access || !!findProperty(source, member.key)?.get,
    }));
}
