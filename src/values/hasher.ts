import { unknownFieldsOf } from '../compile/unknown-fields.js';
import { Fault, tooDeep, within } from '../errors/fault.js';
import type { Roots } from '../model/roots.js';
import { kindOf, type MessagePlan, type ValuePlan } from '../plan/plan.js';
import { cached } from '../types/cache.js';
import { toWire } from '../types/conversions.js';
import { entriesOf, presentValue, spellingOf, type Entry } from './contents.js';
import { writtenAs } from './contracts.js';
import { sortedFields } from './unknown-fields.js';

function mix(hash: number, part: number): number {
  hash = Math.imul(hash ^ part, 0x2c1b3c6d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x297a2d39);
  return hash ^ (hash >>> 15);
}

/** Gives equal values one number, and others almost never. It looks at each object once. */
export class Hasher {
  // Random, so that input cannot be made to collide.
  private readonly seed = (Math.random() * 2 ** 32) | 0;
  /** Null while an object is being hashed, and for good if that has failed. */
  private readonly known = new Map<ValuePlan, Map<unknown, number | null>>();

  constructor(private readonly roots: Roots) {}

  /** The hashes of the entries of `a`, and then of `b`. Values count only where keys are alike. */
  ofEntries(keyPlan: ValuePlan, valuePlan: ValuePlan, a: Entry[], b: Entry[]): number[] {
    const entries = [...a, ...b];
    const hashes = entries.map(([key]) => this.attempt(keyPlan, key));
    if (new Set(hashes.slice(a.length)).size === b.length) return hashes;
    return entries.map(([, value], index) => mix(hashes[index], this.attempt(valuePlan, value)));
  }

  /** What is wrong with a value is for the comparison to report, which knows the path. */
  private attempt(plan: ValuePlan, value: unknown): number {
    try {
      return this.of(plan, value);
    } catch (error) {
      if (within(error, '') instanceof Fault) return 0;
      throw error;
    }
  }

  private of(plan: ValuePlan, value: unknown): number {
    if (value == null) return 0;
    switch (plan.kind) {
      case 'scalar':
      case 'builtIn':
        return this.ofText(spellingOf(plan.codec, value) ?? '');
      case 'wrapper':
        return this.of(plan.inner, value);
      case 'message':
        return this.once(plan, value, () => this.ofMessage(plan, value));
      case 'surrogate':
        return this.once(plan, value, () => this.of(plan.wire, toWire(plan, value)));
      case 'boxed': {
        const kind = kindOf(plan, value);
        const index = plan.layout.findIndex((each) => each.value === kind);
        return kind ? mix(this.of(kind, value), index + 1) : 0;
      }
    }
    const hashes = entriesOf(plan, value).map(([key, item]) =>
      plan.kind === 'list'
        ? this.of(plan.item, key)
        : mix(mix(this.seed, this.of(plan.key, key)), this.of(plan.value, item)),
    );
    if (plan.kind === 'map' || plan.container === 'set') hashes.sort((a, b) => a - b);
    return hashes.reduce(mix, this.seed);
  }

  private once(plan: ValuePlan, value: unknown, compute: () => number): number {
    if (Object(value) !== value) return compute();
    const known = cached(this.known, plan, () => new Map());
    let hash = known.get(value);
    if (hash === undefined) {
      known.set(value, null);
      known.set(value, (hash = compute()));
    }
    return hash ?? tooDeep();
  }

  private ofMessage(declared: MessagePlan, value: object): number {
    const plan = writtenAs(declared, value, this.roots);
    let hash = this.seed;
    for (const { type, members, next } of plan.levels) {
      hash = mix(hash, next?.number ?? 0);
      for (const member of members) {
        const present = presentValue(member, value);
        hash = mix(hash, present === null ? 1 : this.of(member.value, present));
      }
      const unknown = plan.extensible && unknownFieldsOf(value, type);
      if (unknown) hash = sortedFields(unknown).reduce(mix, hash);
    }
    return hash;
  }

  private ofText(text: string): number {
    let hash = this.seed;
    for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
    return hash;
  }
}
