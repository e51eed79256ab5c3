import { getMember, isSet } from '../compile/instances.js';
import { unknownFieldsOf } from '../compile/unknown-fields.js';
import { tooDeep, within, withinItem } from '../errors/fault.js';
import type { Snapshot } from '../model/snapshot.js';
import { checkedCollection, emptyCollection, withinEntry } from '../plan/collections.js';
import { askGuard } from '../plan/guards.js';
import {
  holdsExactly,
  isCollection,
  membersOf,
  type BoxedPlan,
  type ListPlan,
  type MapPlan,
  type MemberPlan,
  type MessagePlan,
  type ValuePlan,
} from '../plan/plan.js';
import { cached } from '../types/cache.js';
import { toWire } from '../types/conversions.js';
import type { Class } from '../types/expressions.js';
import { writtenAs } from './contracts.js';
import { areSameBytes, areSameScalars, spellingOf } from './scalar-equality.js';
import { joinBytes, splitFields } from './unknown-fields.js';

type Entry = readonly [key: unknown, value: unknown];

const HASHED_DEPTH = 3;

/** Compares values by their plans, for one call of `equals`. Undefined stands for an absent one. */
export class Comparer {
  constructor(
    private readonly snapshot: Snapshot,
    private depthLeft: number,
  ) {}

  values(plan: ValuePlan, a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    if (a == null || b == null) return a == null && b == null;
    switch (plan.kind) {
      case 'scalar':
      case 'builtIn':
        return areSameScalars(plan.codec, a, b);
      case 'message':
        return this.messages(plan, a, b);
      case 'wrapper':
        return this.values(plan.inner, a, b);
      case 'surrogate':
        return this.values(plan.wire, toWire(plan, a), toWire(plan, b));
      case 'boxed': {
        const kind = kindOf(plan, a);
        return !!kind && kind === kindOf(plan, b) && this.values(kind, a, b);
      }
      case 'list':
        if (plan.container !== 'set') return this.lists(plan, a, b);
        return this.entries(plan.item, plan.item, entriesOf(plan, a), entriesOf(plan, b));
      case 'map':
        return this.entries(plan.key, plan.value, entriesOf(plan, a), entriesOf(plan, b));
    }
  }

  private messages(declared: MessagePlan, a: object, b: object): boolean {
    const plan = writtenAs(declared, a, this.snapshot);
    if (plan !== writtenAs(declared, b, this.snapshot)) return false;
    if (--this.depthLeft < 0) tooDeep();
    const areEqual = plan.levels.every(
      ({ type, members }) =>
        members.every((member) => this.members(member, a, b)) &&
        (!plan.extensible || haveSameUnknownFields(a, b, type)),
    );
    this.depthLeft++;
    return areEqual;
  }

  private members(member: MemberPlan, ownerOfA: object, ownerOfB: object): boolean {
    try {
      const a = presentValue(member, ownerOfA);
      const b = presentValue(member, ownerOfB);
      // A boxed null is written, and so differs from none.
      return (a === undefined) === (b === undefined) && this.values(member.value, a, b);
    } catch (error) {
      throw within(error, member.label, ownerOfA);
    }
  }

  private lists(plan: ListPlan, listA: unknown, listB: unknown): boolean {
    const a = checkedCollection(plan, listA) as ArrayLike<unknown>;
    const b = checkedCollection(plan, listB) as ArrayLike<unknown>;
    if (a.length !== b.length) return false;
    let index = 0;
    try {
      while (index < a.length && this.values(plan.item, a[index], b[index])) index++;
    } catch (error) {
      throw withinItem(error, index);
    }
    return index === a.length;
  }

  /** Pairs each entry of `a` with one of `b`, in any order. A set's item is its own key. */
  private entries(keyPlan: ValuePlan, valuePlan: ValuePlan, a: Entry[], b: Entry[]): boolean {
    if (a.length !== b.length) return false;
    const unpaired = new Map<unknown, Entry[]>();
    // Reversed, so that entries in the same order are found at the end of their lists at once.
    for (const entry of b.reverse()) {
      cached(unpaired, this.hashOf(keyPlan, entry[0]), () => []).push(entry);
    }
    return a.every(([key, value]) => {
      try {
        const candidates = unpaired.get(this.hashOf(keyPlan, key)) ?? [];
        for (let index = candidates.length - 1; index >= 0; index--) {
          const [otherKey, otherValue] = candidates[index];
          if (this.values(keyPlan, key, otherKey) && this.values(valuePlan, value, otherValue)) {
            candidates.splice(index, 1);
            return true;
          }
        }
        return false;
      } catch (error) {
        throw withinEntry(error, key);
      }
    });
  }

  /** The same for equal keys, and mostly not for others. `depth` keeps it from following a cycle far. */
  private hashOf(plan: ValuePlan, key: unknown, depth = HASHED_DEPTH): string | undefined {
    if (key == null) return undefined;
    if ('codec' in plan) return spellingOf(plan.codec, key);
    if (plan.kind === 'wrapper') return this.hashOf(plan.inner, key, depth);
    if (plan.kind === 'surrogate') return this.hashOf(plan.wire, toWire(plan, key), depth);
    if (plan.kind === 'boxed') {
      const kind = kindOf(plan, key);
      return kind && this.hashOf(kind, key, depth);
    }
    if (plan.kind === 'message') {
      const members = depth > 0 ? membersOf(writtenAs(plan, key, this.snapshot)) : [];
      return members
        .map((member) => this.hashOf(member.value, presentValue(member, key), depth - 1))
        .join();
    }
    const hashes = entriesOf(plan, key).map(([item, value]) =>
      plan.kind === 'list'
        ? this.hashOf(plan.item, item, depth)
        : `${this.hashOf(plan.key, item, depth)}:${this.hashOf(plan.value, value, depth)}`,
    );
    return (plan.kind === 'map' || plan.container === 'set' ? hashes.sort() : hashes).join();
  }
}

/** The member's value, or undefined if it is left off the wire. No collection is an empty one. */
function presentValue(member: MemberPlan, owner: object): unknown {
  const isWanted = askGuard(member, owner);
  let value = isWanted === false ? undefined : getMember(member, owner);
  if (isCollection(member.value)) return value ?? emptyCollection(member.value);
  // Where zeros are written, no value still reads back as one.
  if (isWanted === undefined && !isSet(member, value)) value = member.absent?.();
  if (!isSet(member, value)) return undefined;
  return !isWanted && member.isOmitted?.(value) ? undefined : value;
}

function kindOf({ layout }: BoxedPlan, boxed: unknown): ValuePlan | undefined {
  return layout.find(({ value }) => holdsExactly(value, boxed))?.value;
}

function entriesOf(plan: ListPlan | MapPlan, value: unknown): Entry[] {
  const collection = checkedCollection(plan, value);
  if (plan.container === 'record') return Object.entries(collection);
  if (plan.kind === 'map') return [...(collection as Map<unknown, unknown>)];
  return [...(collection as Set<unknown>)].map((item) => [item, undefined]);
}

/** Only the order of the occurrences of one number has a meaning. */
function haveSameUnknownFields(a: object, b: object, level: Class): boolean {
  const [ofA, ofB] = [unknownFieldsOf(a, level), unknownFieldsOf(b, level)];
  if (!ofA?.length || !ofB?.length) return !ofA?.length && !ofB?.length;
  return areSameBytes(ofA, ofB) || areSameBytes(sortedFields(ofA), sortedFields(ofB));
}

function sortedFields(bytes: Uint8Array): Uint8Array {
  const fields = splitFields(bytes).sort((a, b) => a.number - b.number);
  return joinBytes(fields.map((field) => field.bytes));
}
