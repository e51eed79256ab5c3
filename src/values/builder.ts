import {
  checkOneof,
  construct,
  getMember,
  isSet,
  oneofsOf,
  setMember,
} from '../compile/instances.js';
import { refuseAbstract } from '../compile/routing.js';
import { propertyOf, type Key } from '../contracts/declarations.js';
import { isPlainObject, nameOf } from '../errors/describe.js';
import { Fault, invalidValue, tooDeep, within, withinItem } from '../errors/fault.js';
import type { Roots } from '../model/roots.js';
import { setEntry, type Properties } from '../plan/access.js';
import { checkedCollection, withinEntry } from '../plan/collections.js';
import { withGuardsOf } from '../plan/guards.js';
import {
  membersOf,
  type ClassPlan,
  type ListPlan,
  type MapPlan,
  type MemberPlan,
  type SurrogatePlan,
  type ValuePlan,
} from '../plan/plan.js';
import { fromWire, toWire } from '../types/conversions.js';
import { checkProperty, givenKeysOf, publicMembersOf } from './properties.js';

/** A new object of the class, to which properties can be assigned. */
export function blankOf(plan: ClassPlan): object {
  const instance = construct(plan);
  if (!Object.isFrozen(instance)) return instance;
  const reason = `the constructor of ${plan.name} freezes the object. Set skipConstructor on it`;
  throw new Fault('INVALID_MODEL', reason);
}

/** Turns plain data into instances, for one call of `create` or `copyWith`. */
export class Builder {
  constructor(
    private readonly roots: Roots,
    private depthLeft: number,
  ) {}

  /** An undefined in `init` says nothing, so the initializer stays. */
  create(plan: ClassPlan, init: object): object {
    if (--this.depthLeft < 0) tooDeep();
    const { codecOf } = this.roots;
    if (plan.options.isAbstract) refuseAbstract(codecOf(plan.type), codecOf);
    const instance = blankOf(plan);
    const guarded = withGuardsOf(plan, instance);
    for (const member of membersOf(guarded)) fillAbsent(member, instance);
    this.assign(guarded, instance, init, false);
    this.depthLeft++;
    return instance;
  }

  /** `plan` knows the guards of `target`. With `clears`, an undefined unsets its property. */
  assign(plan: ClassPlan, target: object, source: object, clears: boolean): void {
    const members = publicMembersOf(plan);
    const given = new Map<MemberPlan, unknown>();
    const others: [Key, unknown][] = [];
    for (const key of givenKeysOf(source, members)) {
      const value = (source as Properties)[key];
      const member = members.get(key);
      if (!member) checkProperty(plan, target, key, this.roots);
      if (value === undefined && !clears) continue;
      if (!member) others.push([key, value]);
      else if (member.union === undefined) given.set(member, value);
      else {
        const cases = membersOf(plan).filter(({ union }) => union === key);
        checkOneof(cases, source);
        for (const each of cases) given.set(each, getMember(each, source));
      }
    }
    // Of a member that is annotated again, `given` has the nearest declaration.
    const nearest = (member: MemberPlan): MemberPlan => members.get(member.key) ?? member;
    const oneofs = plan.levels
      .flatMap(oneofsOf)
      .filter(([{ union }]) => union === undefined)
      .map((group) => group.map(nearest));
    // Members may share one backing value, so every one is cleared before any is set.
    for (const group of oneofs.filter((group) =>
      group.some((each) => isSet(each, given.get(each))),
    )) {
      checkOneof(group.filter((each) => given.has(each)).map(withoutAccess), source);
      for (const rival of group) if (!isSet(rival, given.get(rival))) given.set(rival, undefined);
    }
    for (const [member, value] of given) if (!isSet(member, value)) unset(member, target, value);
    for (const [member, value] of given) {
      if (!isSet(member, value)) continue;
      try {
        setMember(member, target, this.convert(member.value, value));
      } catch (error) {
        throw within(error, member.label, source);
      }
      if (member.setsSpecified) (target as Properties)[member.specifiedKey!] = true;
    }
    for (const [key, value] of others) (target as Properties)[key] = value;
  }

  private convert(plan: ValuePlan, value: unknown): unknown {
    if (value == null) return value;
    switch (plan.kind) {
      case 'message':
        if (value instanceof plan.type) return value;
        if (isPlainObject(value)) {
          return this.create(this.roots.codecOf(plan.type, plan.level).plan, value);
        }
        return invalidValue(`an instance of ${nameOf(plan.type)} or a plain object`, value);
      case 'wrapper':
        return this.convert(plan.inner, value);
      case 'list':
        return this.convertList(plan, value);
      case 'map':
        return this.convertMap(plan, value);
      case 'surrogate':
        return this.convertCarried(plan, value);
      case 'boxed':
        if (!isPlainObject(value)) return value;
        return invalidValue('a boxed value', value, '. Choose its class with create()');
      default:
        return value;
    }
  }

  private convertList(plan: ListPlan, value: unknown): unknown {
    const list = checkedCollection(plan, value) as Iterable<unknown>;
    if (typeof plan.container === 'function') return list;
    const items = [...list].map((item, index) => {
      try {
        return this.convert(plan.item, item);
      } catch (error) {
        throw withinItem(error, index);
      }
    });
    return plan.container === 'set' ? new Set(items) : items;
  }

  private convertMap(plan: MapPlan, value: unknown): unknown {
    const isRecord = plan.container === 'record';
    const source = checkedCollection(plan, value);
    const target = isRecord ? {} : new Map();
    for (const [key, item] of isRecord ? Object.entries(source) : (source as Map<Key, unknown>)) {
      try {
        const converted = this.convert(plan.value, item);
        if (target instanceof Map) target.set(this.convert(plan.key, key), converted);
        else setEntry(target, key as string, converted);
      } catch (error) {
        throw withinEntry(error, key);
      }
    }
    return target;
  }

  private convertTuple(plan: SurrogatePlan, items: unknown): unknown {
    return this.convert(plan.wire, { ...(toWire(plan, items) as object) });
  }

  private convertCarried(plan: SurrogatePlan, value: unknown): unknown {
    if (plan.type && isPlainObject(value)) {
      const expected = `an instance of ${nameOf(plan.type)}`;
      invalidValue(expected, value, '. A class with a surrogate has no members to fill');
    }
    return plan.conversion.isTuple ? fromWire(plan, this.convertTuple(plan, value), 0) : value;
  }
}

/** Plain data has a property where the class may have an accessor. */
const withoutAccess = (member: MemberPlan): MemberPlan => ({ ...member, access: undefined });

/** Gives a member that has no initializer the value that reading would give it. */
function fillAbsent(member: MemberPlan, owner: object): void {
  if (!member.absent || member.startsUnset) return;
  const value = getMember(member, owner);
  if (value != null) return;
  const absent = member.absent();
  if (value !== absent || !(propertyOf(member) in owner)) setMember(member, owner, absent);
}

function unset(member: MemberPlan, owner: object, value: unknown): void {
  setMember(member, owner, member.absent && !member.startsUnset ? member.absent() : value);
  if (member.setsSpecified) (owner as Properties)[member.specifiedKey!] = false;
}
