// What a class's members read as when absent, which for some is whatever its constructor left.
import { isDeepStrictEqual } from 'node:util';
import { getMember, sampler } from '../../compile/instances.js';
import { isPlainObject } from '../../errors/describe.js';
import { hasGuard } from '../../plan/guards.js';
import {
  holdsExactly,
  isCollection,
  membersOf,
  ownLevel,
  type ClassPlan,
  type MemberPlan,
  type MessagePlan,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Absence, Initial, Table } from './lock.js';
import { factsOf } from '../../schema/type-facts.js';
import { INTEGER } from './scalars.js';

const COMPUTED: Initial = { computed: true };

/** With this many objects, even the toss of a coin shows as computed in all but one run in a billion. */
const SAMPLES = 32;

export const isComputed = (value: Initial | undefined): boolean =>
  isDeepStrictEqual(value, COMPUTED);

/** The parts that two values share. Each part in which they differ is computed. */
export function commonPart(a: Initial, b: Initial): Initial {
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
    return a.map((item: Initial, index) => commonPart(item, b[index] as Initial));
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return a === b ? a : COMPUTED;
  const [one, other] = [a, b] as Table<Initial>[];
  if (one.subtype !== other.subtype || `${Object.keys(one)}` !== `${Object.keys(other)}`)
    return COMPUTED;
  return Object.fromEntries(Object.keys(one).map((key) => [key, commonPart(one[key], other[key])]));
}

/** For each member of a class, those of its bases too. It constructs the class. */
export function absencesOf(plan: ClassPlan, planner: Planner): Map<MemberPlan, Absence> {
  const first = sampler(plan)();
  const absences = new Map<MemberPlan, Absence>();
  const initials = new Map<MemberPlan, Initial>();
  const initialOf = (member: MemberPlan, owner: object): Initial =>
    new Recorder(planner, owner).member(member, owner);
  for (const member of membersOf(plan)) {
    const isGuarded = !member.hasPresence && hasGuard(member, first);
    if (!member.absent || isGuarded) {
      initials.set(member, initialOf(member, first));
    } else {
      const value = member.absent();
      absences.set(member, value == null ? {} : { default: textOf(member.value, value) });
    }
  }
  const hasInitializer = [...initials.values()].some((initial) => initial !== null);
  for (let count = 1; hasInitializer && count < SAMPLES; count++) {
    const sample = sampler(plan)();
    for (const [member, initial] of initials)
      initials.set(member, commonPart(initial, initialOf(member, sample)));
  }
  for (const [member, initial] of initials)
    absences.set(member, initial === null ? {} : { initial });
  return absences;
}

/** Describes a value by field numbers, so that no rename and no other safe change alters the result. */
class Recorder {
  /** The messages that hold the current value. One that holds itself has no end. */
  private readonly holders: Set<unknown>;

  constructor(
    private readonly planner: Planner,
    owner: object,
  ) {
    this.holders = new Set([owner]);
  }

  member(member: MemberPlan, owner: object): Initial {
    let value;
    try {
      value = getMember(member, owner);
    } catch {
      // A getter may need what only reading provides.
      return null;
    }
    try {
      return this.value(member.value, value);
    } catch {
      // A placeholder may be no value of the member's type, or one that its surrogate refuses.
      return COMPUTED;
    }
  }

  private value(plan: ValuePlan, value: unknown): Initial {
    if (value == null) return null;
    switch (plan.kind) {
      case 'scalar':
      case 'builtIn':
        return textOf(plan, value)!;
      case 'message':
        return this.holders.has(value) ? COMPUTED : this.message(plan, value);
      case 'surrogate':
        return this.value(plan.wire, plan.conversion.toWire(value));
      case 'wrapper':
        return this.value(plan.inner, value);
      case 'list':
        return Array.from(value as Iterable<unknown>, (item) => this.value(plan.item, item));
      case 'map': {
        const entries = value instanceof Map ? [...value] : Object.entries(value);
        return entries.map(([key, item]) => [
          this.value(plan.key, key),
          this.value(plan.value, item),
        ]);
      }
      case 'boxed': {
        const kind = plan.layout.find((each) => holdsExactly(each.value, value));
        return kind ? [`${kind.number}`, this.value(kind.value, value)] : COMPUTED;
      }
    }
  }

  /** A subtype's members have its path before their numbers, as in `20.1`. */
  private message({ type, level }: MessagePlan, value: object): Initial {
    let plan = this.planner.planClass(type, level);
    for (let link; (link = ownLevel(plan).subTypes.find((each) => value instanceof each.type));) {
      plan = this.planner.planClass(link.type);
    }
    const table: Table<Initial> = {};
    const path: number[] = [];
    this.holders.add(value);
    for (const { members, next } of plan.levels) {
      for (const member of members)
        table[[...path, member.number].join('.')] = this.member(member, value);
      if (next) path.push(next.number);
    }
    this.holders.delete(value);
    return path.length > 0 ? { ...table, subtype: path.join('.') } : table;
  }
}

/** The same text for one value in each of its JavaScript forms, such as 5, 5n and '5'. */
export function textOf(plan: ValuePlan, value: unknown): string | undefined {
  if (isCollection(plan)) return '';
  if (!('codec' in plan)) return undefined;
  const { codec, typeName } = plan;
  const identity = factsOf(plan).locksSpelling ? value : (codec.identity?.(value) ?? value);
  return Object.is(identity, -0) && !INTEGER.test(typeName) ? '-0' : String(identity);
}
