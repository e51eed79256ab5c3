// What of a value counts when it is compared or hashed.
import { getMember, isSet } from '../compile/instances.js';
import { isBuiltIn } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { checkedCollection, emptyCollection } from '../plan/collections.js';
import { askGuard } from '../plan/guards.js';
import { isCollection, type ListPlan, type MapPlan, type MemberPlan } from '../plan/plan.js';
import type { Codec } from '../types/codec.js';
import { trialWrite } from '../types/trial.js';
import { readLatin1 } from '../wire/read-string.js';

export type Entry = readonly [key: unknown, value: unknown];

/** The member's value, or undefined if it is left off the wire. No collection is an empty one. */
export function presentValue(member: MemberPlan, owner: object): unknown {
  const isWanted = askGuard(member, owner);
  let value = isWanted === false ? undefined : getMember(member, owner);
  if (isCollection(member.value)) return value ?? emptyCollection(member.value);
  // Where zeros are written, no value still reads back as one.
  if (isWanted === undefined && !isSet(member, value)) value = member.absent?.();
  if (!isSet(member, value)) return undefined;
  return !isWanted && member.isOmitted?.(value) ? undefined : value;
}

export function entriesOf(plan: ListPlan | MapPlan, value: unknown): Entry[] {
  const collection = checkedCollection(plan, value);
  if (plan.container === 'record') return Object.entries(collection);
  if (plan.kind === 'map') return [...(collection as Map<unknown, unknown>)];
  return [...(collection as Set<unknown>)].map((item) => [item, undefined]);
}

/**
 * The bytes of a value, as text. They are the one rule for which values are the same: a guid in
 * either case, a float before and after rounding, a Date with its remainder.
 * Undefined for a value that cannot be written.
 */
export function spellingOf(codec: Codec, value: unknown): string | undefined {
  try {
    const bytes = trialWrite(codec, value);
    return readLatin1(bytes, 0, bytes.length);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

export function areSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** For two values that are not identical. One that cannot be written equals no other. */
export function areSameScalars(codec: Codec, a: unknown, b: unknown): boolean {
  if (isBuiltIn(a, Uint8Array) && isBuiltIn(b, Uint8Array)) return areSameBytes(a, b);
  const spelling = spellingOf(codec, a);
  return spelling !== undefined && spelling === spellingOf(codec, b);
}
