import { propertyOf, type Key } from '../../contracts/declarations.js';
import type { Properties } from '../../plan/access.js';
import { hasGuards } from '../../plan/guards.js';
import { hasPlainProperty, membersOf, type ClassPlan } from '../../plan/plan.js';

const OTHER = -1;
const GUARD = -2;

/** The properties that hold a class's members. Gathered values stand in this order. */
export const propertiesOf = (plan: ClassPlan): Key[] => [
  ...new Set(membersOf(plan).map(propertyOf)),
];

/**
 * Takes the values of an object's members in one `for...in`. Closures serve every class, so V8 has
 * to search for each `owner[key]`, except in such a loop. It gives undefined for an object that may
 * have guards, and for a class with accessors, whose members are then read one by one.
 */
export function gatherer(plan: ClassPlan): (owner: object) => unknown[] | undefined {
  const members = membersOf(plan);
  const properties = propertiesOf(plan);
  const slots = new Map<unknown, number>(properties.map((key, slot) => [key, slot]));
  for (const { specifiedKey, shouldSerializeKey } of members) {
    slots.set(specifiedKey, GUARD).set(shouldSerializeKey, GUARD);
  }
  let isPlain = members.every((member) => hasPlainProperty(member) && !member.hasSetter);
  let hasSeenInstance = false;
  // Most objects of a class have the keys of the one before.
  const lastKeys: string[] = [];
  const lastSlots: number[] = [];
  return (owner) => {
    if (!hasSeenInstance && owner instanceof plan.type) {
      // A helper may define guards that no listing shows.
      hasSeenInstance = true;
      isPlain &&= !hasGuards(plan, owner);
    }
    if (!isPlain) return undefined;
    const values = new Array<unknown>(properties.length);
    let index = 0;
    let found = 0;
    for (const key in owner) {
      if (key !== lastKeys[index]) {
        lastKeys[index] = key;
        lastSlots[index] = slots.get(key) ?? OTHER;
      }
      const slot = lastSlots[index++];
      if (slot === GUARD) return undefined;
      if (slot === OTHER) continue;
      values[slot] = (owner as Properties)[key];
      found++;
    }
    if (found === properties.length) return values;
    for (let slot = 0; slot < properties.length; slot++) {
      if (values[slot] === undefined) values[slot] = (owner as Properties)[properties[slot]];
    }
    return values;
  };
}
