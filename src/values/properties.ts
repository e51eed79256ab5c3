import { ancestorsOf, propertyOf, type Key } from '../contracts/declarations.js';
import { describe } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { nearName } from '../errors/suggest.js';
import type { Roots } from '../model/roots.js';
import { findProperty, type Properties } from '../plan/access.js';
import { membersOf, ownLevel, type ClassPlan, type MemberPlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { isMadeWithoutThis, isSameCode } from '../types/source-text.js';

const publicMembers = /* @__PURE__ */ new WeakMap<ClassPlan, Map<Key, MemberPlan>>();

export const isPrivate = ({ label, access }: MemberPlan): boolean =>
  !!access && label.startsWith('.#');

/** The members that a property's key can name. The property of a union gives one of its cases. */
export function publicMembersOf(plan: ClassPlan): ReadonlyMap<Key, MemberPlan> {
  return cached(publicMembers, plan, () => {
    const members = membersOf(plan).filter((member) => !isPrivate(member));
    return new Map(members.map((member) => [propertyOf(member), member]));
  });
}

/** The keys that a spread copies. */
export function keysOf(source: object): Key[] {
  const symbols = Object.getOwnPropertySymbols(source).filter((symbol) =>
    Object.prototype.propertyIsEnumerable.call(source, symbol),
  );
  return [...Object.keys(source), ...symbols];
}

/** Those of a spread, and the members that the source inherits, such as the getters of its class. */
export function givenKeysOf(source: object, members: ReadonlyMap<Key, MemberPlan>): Key[] {
  const keys = keysOf(source);
  if (Object.getPrototypeOf(source) === Object.prototype) return keys;
  const isGiven = (key: Key): boolean => key in source && !(key in Object.prototype);
  return [...new Set([...keys, ...[...members.keys()].filter(isGiven)])];
}

/** Refuses a key that is no member, unless the object has such a property that can be assigned. */
export function checkProperty(plan: ClassPlan, owner: object, key: Key, roots: Roots): void {
  const property = key in Object.prototype ? undefined : findProperty(owner, key);
  if (property?.set || (property?.writable && Object.hasOwn(owner, key))) return;
  // With legacy decorators, a property with no initializer is not on a new object.
  if (!property && plan.ignored.includes(key)) return;
  const name = describe(key);
  if (property) {
    const kind = typeof property.value === 'function' ? 'a method' : 'read-only';
    throw new Fault('INVALID_VALUE', `${name} is ${kind}, and cannot be set`);
  }
  const subType = subTypeWith(plan, key, { planClass: (type) => roots.codecOf(type).plan });
  if (subType) {
    const fix = `Make it with create(${subType.name}, ...), or change one with copyWith()`;
    const reason = `${name} is a member of ${subType.name}, and not of ${plan.name}. ${fix}`;
    throw new Fault('UNEXPECTED_SUBTYPE', reason);
  }
  const known = [...publicMembersOf(plan).keys(), ...Object.keys(owner)].map(String);
  const near = nearName(String(key), known);
  const fix = near ? `. Did you mean ${describe(near)}?` : '';
  throw new Fault('INVALID_VALUE', `${plan.name} has no member or property ${name}${fix}`);
}

/** The first class below `plan` that has a member of this property. */
export function subTypeWith(
  plan: ClassPlan,
  key: Key,
  planner: Pick<Planner, 'planClass'>,
): ClassPlan | undefined {
  for (const { type } of ownLevel(plan).subTypes) {
    const subType = planner.planClass(type);
    const found = publicMembersOf(subType).has(key) ? subType : subTypeWith(subType, key, planner);
    if (found) return found;
  }
  return undefined;
}

const setters = /* @__PURE__ */ new WeakMap<object, Key[]>();

/** The properties for which the object's class has a setter. */
export function settersOf(owner: object): readonly Key[] {
  const prototype: object = Object.getPrototypeOf(owner) ?? Object.prototype;
  return cached(setters, prototype, () => {
    const keys = new Set<Key>();
    for (let at = prototype; Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
      for (const key of Reflect.ownKeys(at)) keys.add(key);
    }
    return [...keys].filter((key) => findProperty(prototype, key)!.set);
  });
}

/** Those that have a getter too. */
export const accessorsOf = (owner: object): Key[] =>
  settersOf(owner).filter((key) => findProperty(owner, key)!.get);

const madeWithoutThis = /* @__PURE__ */ new WeakMap<object, Map<Key, boolean>>();

/**
 * Whether a copy has to keep the function that its constructor gave `blank`, since the owner's may
 * act on the owner: `() => this.name`, `this.save.bind(this)` or `debounce(() => this.save())`.
 */
export function isBoundToOwner(owner: object, key: Key, value: unknown, blank: object): boolean {
  if (typeof value !== 'function') return false;
  const made = (blank as Properties)[key];
  if (typeof made !== 'function' || !isSameCode(made, value)) return false;
  const type = Object.getPrototypeOf(owner).constructor as Class;
  const known = cached(madeWithoutThis, type, () => new Map());
  return !cached(known, key, () => isMadeWithoutThis([type, ...ancestorsOf(type)], String(key)));
}
