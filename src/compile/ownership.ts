// A callback, a setter or a surrogate may put an object that others share in a member, and a field
// that comes later would be merged into it. So once such code has run, a read continues in a copy of
// every object that it cannot tell to be its own, or one that `merge` was given.
import { isPlainObject } from '../errors/describe.js';
import { askGuard, withGuardsOf } from '../plan/guards.js';
import {
  isCollection,
  isMergeable,
  membersOf,
  ownLevel,
  subClassesOf,
  type ClassPlan,
  type MemberPlan,
  type ValuePlan,
} from '../plan/plan.js';
import type { ObjectLog, Reader } from '../wire/reader.js';
import { sizeOf } from '../wire/sizes.js';
import type { CodecOf } from './context.js';
import { absentValueSetter, construct, getMember, isSet, storeMember } from './instances.js';
import { copyUnknownFields } from './unknown-fields.js';

/** Adding to a Set would cost more than reading a small message, so that waits for a question. */
class Log implements ObjectLog {
  private readonly recent: unknown[] = [];
  private earlier: Set<unknown> | undefined;

  add(object: unknown): void {
    this.recent.push(object);
  }

  has(object: unknown): boolean {
    if (this.recent.at(-1) === object) return true;
    this.earlier ??= new Set();
    while (this.recent.length > 0) this.earlier.add(this.recent.pop());
    return this.earlier.has(object);
  }
}

const ownershipOf = (reader: Reader): NonNullable<Reader['ownership']> =>
  (reader.ownership ??= { made: new Log(), writable: new Log() });

/** Whether code of the user's runs while a new instance is being read. */
export const isExposed = (plan: ClassPlan): boolean =>
  !!plan.callbacks.beforeDeserialization || membersOf(plan).some(({ hasSetter }) => hasSetter);

export const runsUserCode = (plan: ClassPlan): boolean =>
  isExposed(plan) || !!plan.callbacks.afterDeserialization;

/** Notes what an object of a class that `runsUserCode` holds, before any of that code has run. */
export function watch(reader: Reader, plan: ClassPlan, object: object, merging: boolean): void {
  const { made, writable } = ownershipOf(reader);
  const isGiven = merging && reader.isMerge && !made.has(object);
  if (merging && !isGiven) return;
  made.add(object);
  for (const { members } of plan.levels) {
    for (const member of members) {
      // A new object's collection has just been reset. Its other values are the constructor's.
      const isOwn = isGiven
        ? isMergeable(member.value)
        : member.replaces === 'never' && isCollection(member.value);
      if (isOwn) writable.add(getMember(member, object));
    }
  }
}

/** The member's value, or a copy of it, for a field to be merged into. */
export function writableValue(
  reader: Reader,
  member: MemberPlan,
  owner: object,
  codecOf: CodecOf,
): unknown {
  const value = getMember(member, owner) ?? undefined;
  const { ownership } = reader;
  // A collection with no setter can only be filled where it is.
  const isInPlace = member.access && !member.hasSetter && isCollection(member.value);
  if (!ownership || value === undefined || isInPlace) return value;
  const { made, writable } = ownership;
  const isOwn = (reader.isMerge && !made.has(owner)) || writable.has(value) || made.has(value);
  return isOwn ? value : ownCopy(reader, member.value, value, codecOf);
}

/** A shallow copy, whose own parts are copied in their turn. A wrong value is left to its reader. */
export function ownCopy(
  reader: Reader,
  plan: ValuePlan,
  value: unknown,
  codecOf: CodecOf,
): unknown {
  if (plan.kind === 'wrapper') return ownCopy(reader, plan.inner, value, codecOf);
  let copy;
  if (plan.kind === 'message') {
    let codec = codecOf(plan.type, plan.level);
    if (!(value instanceof plan.type) && !isPlainObject(value)) return value;
    const type = (value as object).constructor;
    const hasSubTypes = subClassesOf(ownLevel(codec.plan)).length > 0;
    if (hasSubTypes && type !== plan.type && !isPlainObject(value))
      codec = codec.route(value, type);
    copy = copyAs(value as object, codec.plan, codec.plan);
  } else if (isCollection(plan)) {
    if (Array.isArray(value)) copy = value.slice();
    else if (value instanceof Map) copy = new Map(value);
    else if (value instanceof Set) copy = new Set(value);
    else if (isPlainObject(value)) copy = { ...value };
  }
  if (!copy) return value;
  reader.spend(sizeOf(copy));
  ownershipOf(reader).made.add(copy);
  return copy;
}

/** A new instance of `to` with the members of `source`, which is a `from`. */
export function copyAs(source: object, from: ClassPlan, to: ClassPlan): object {
  const target = construct(to);
  absentValueSetter(withGuardsOf(to, target))(target);
  for (const member of membersOf(withGuardsOf(from, source))) {
    const value = askGuard(member, source) === false ? undefined : getMember(member, source);
    if (isSet(member, value)) storeMember(member, [], target, value);
  }
  copyUnknownFields(source, target);
  return target;
}
