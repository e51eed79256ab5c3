import { getMember, setMember } from '../compile/instances.js';
import { isBuiltIn } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import { setOwn } from '../plan/access.js';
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
      'a setter writes to an object that the original holds too. Have the setter replace that object, or have the constructor make it and keep it to itself';
    throw within(new Fault('INVALID_VALUE', reason), changed[0].member.label);
  };
}

/** One level of an object: the items of a list or a set, or else each key and then its value. */
function contentsOf(value: unknown): unknown[] {
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return [];
  if (Array.isArray(value) || isBuiltIn(value, Set)) return [...value];
  if (isBuiltIn(value, Map)) return [...value].flat();
  return Object.keys(value).flatMap((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    return property.get ? [] : [key, property.value];
  });
}

/** Whether the object had changed. */
function restore(value: unknown, contents: unknown[]): boolean {
  const now = contentsOf(value);
  if (now.length === contents.length && now.every((each, at) => Object.is(each, contents[at]))) {
    return false;
  }
  if (Array.isArray(value)) {
    value.length = 0;
    contents.forEach((item) => value.push(item));
  } else if (isBuiltIn(value, Set)) {
    value.clear();
    contents.forEach((item) => value.add(item));
  } else if (isBuiltIn(value, Map)) {
    value.clear();
    for (let at = 0; at < contents.length; at += 2) value.set(contents[at], contents[at + 1]);
  } else {
    const object = value as object;
    for (let at = 0; at < now.length; at += 2) Reflect.deleteProperty(object, now[at] as string);
    for (let at = 0; at < contents.length; at += 2) {
      setOwn(object, contents[at] as string, contents[at + 1]);
    }
  }
  return true;
}
