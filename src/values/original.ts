import { getMember, setMember } from '../compile/instances.js';
import type { Key } from '../contracts/declarations.js';
import { isBuiltIn } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import { findProperty, setOwn, type Properties } from '../plan/access.js';
import type { MemberPlan } from '../plan/plan.js';

/** A member or an accessor of the original, with what it held at the start. */
export interface Reading {
  readonly member: MemberPlan;
  readonly value: unknown;
  /** Whether reading or setting it may run code of the class. */
  readonly isComputed: boolean;
}

/**
 * A setter of the copy can reach state that both objects hold: in a closure, a static, or a value.
 * The function that this gives undoes such a change, and then throws.
 */
export function protectOriginal(
  source: object,
  readings: readonly Reading[],
): (copy: object) => void {
  const contents = readings.map(({ value }) => contentsOf(value));
  return (copy) => {
    const changed = readings.filter(({ member, value }, index) => {
      if (restore(value, contents[index])) return true;
      const now = getMember(member, source);
      // A getter may also give something new at each call.
      if (Object.is(now, value) || !Object.is(now, getMember(member, copy))) return false;
      setMember(member, source, value);
      return Object.is(getMember(member, source), value);
    });
    if (changed.length === 0) return;
    const reason =
      'a setter writes to an object that the original holds too. Have it replace that object, or make one in the constructor';
    throw within(new Fault('INVALID_VALUE', reason), changed[0].member.label);
  };
}

type Entries = [key: unknown, value: unknown][];

export const isKeyed = (value: unknown): value is Map<unknown, unknown> | Set<unknown> =>
  isBuiltIn(value, Map) || isBuiltIn(value, Set);

/** One level of an object. */
function contentsOf(value: unknown): Entries {
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return [];
  if (isKeyed(value) || Array.isArray(value)) return [...value.entries()];
  return Object.entries(value).filter(([key]) => !findProperty(value, key)!.get);
}

/** Whether the object had changed. */
function restore(value: unknown, contents: Entries): boolean {
  const now = contentsOf(value);
  const isSame = ([key, part]: Entries[0], at: number): boolean =>
    Object.is(key, now[at][0]) && Object.is(part, now[at][1]);
  if (now.length === contents.length && contents.every(isSame)) return false;
  if (isKeyed(value)) refill(value, contents);
  else {
    if (Array.isArray(value)) value.length = 0;
    for (const [key] of now) delete (value as Properties)[key as Key];
    for (const [key, part] of contents) setOwn(value as object, key as Key, part);
  }
  return true;
}

export function refill(target: Map<unknown, unknown> | Set<unknown>, entries: Entries): void {
  target.clear();
  for (const [key, part] of entries) {
    if ('add' in target) target.add(key);
    else target.set(key, part);
  }
}
