import { unknownFieldsOf } from '../compile/unknown-fields.js';
import { tooDeep, within, withinItem } from '../errors/fault.js';
import type { Roots } from '../model/roots.js';
import { checkedCollection, withinEntry } from '../plan/collections.js';
import {
  kindOf,
  type ListPlan,
  type MemberPlan,
  type MessagePlan,
  type ValuePlan,
} from '../plan/plan.js';
import { cached } from '../types/cache.js';
import { toWire } from '../types/conversions.js';
import type { Class } from '../types/expressions.js';
import { areSameBytes, areSameScalars, entriesOf, presentValue, type Entry } from './contents.js';
import { writtenAs } from './contracts.js';
import { Hasher } from './hasher.js';
import { sortedFields } from './unknown-fields.js';

/** Compares values by their plans, for one call of `equals`. Undefined stands for an absent one. */
export class Comparer {
  private hasher: Hasher | undefined;

  constructor(
    private readonly roots: Roots,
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
    const plan = writtenAs(declared, a, this.roots);
    if (plan !== writtenAs(declared, b, this.roots)) return false;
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
    const hasher = (this.hasher ??= new Hasher(this.roots));
    const hashes = hasher.ofEntries(keyPlan, valuePlan, a, b);
    const unpaired = new Map<number, Entry[]>();
    // Backwards, so that entries in the same order are found at the end of their lists at once.
    for (let index = b.length - 1; index >= 0; index--) {
      cached(unpaired, hashes[a.length + index], () => []).push(b[index]);
    }
    return a.every(([key, value], position) => {
      try {
        const candidates = unpaired.get(hashes[position]) ?? [];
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
}

function haveSameUnknownFields(a: object, b: object, level: Class): boolean {
  const [ofA, ofB] = [unknownFieldsOf(a, level), unknownFieldsOf(b, level)];
  if (!ofA || !ofB) return ofA === ofB;
  return areSameBytes(ofA, ofB) || areSameBytes(sortedFields(ofA), sortedFields(ofB));
}
