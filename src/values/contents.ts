// What of a value counts when it is compared or hashed.
import { getMember, isSet } from '../compile/instances.js';
import { checkedCollection, emptyCollection } from '../plan/collections.js';
import { askGuard } from '../plan/guards.js';
import {
  holdsExactly,
  isCollection,
  type BoxedPlan,
  type ListPlan,
  type MapPlan,
  type MemberPlan,
  type ValuePlan,
} from '../plan/plan.js';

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

export function kindOf({ layout }: BoxedPlan, boxed: unknown): ValuePlan | undefined {
  return layout.find(({ value }) => holdsExactly(value, boxed))?.value;
}

export function entriesOf(plan: ListPlan | MapPlan, value: unknown): Entry[] {
  const collection = checkedCollection(plan, value);
  if (plan.container === 'record') return Object.entries(collection);
  if (plan.kind === 'map') return [...(collection as Map<unknown, unknown>)];
  return [...(collection as Set<unknown>)].map((item) => [item, undefined]);
}
