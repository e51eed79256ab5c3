import { getMember, setMember } from '../compile/instances.js';
import { copyUnknownFields } from '../compile/unknown-fields.js';
import type { Key } from '../contracts/declarations.js';
import { isBuiltIn, isPlainObject } from '../errors/describe.js';
import { findProperty, setOwn, type Properties } from '../plan/access.js';
import { askGuard } from '../plan/guards.js';
import { membersOf, type ClassPlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';
import { blankOf } from './builder.js';
import { keysOf, publicMembersOf } from './properties.js';

/** A new object of the source's class, with all of the source that can be reached from outside. */
export function shallowCopy(source: object, plan: ClassPlan): object {
  // The value may be of a subclass that is no contract.
  const type = Object.getPrototypeOf(source).constructor as Class;
  const copy = blankOf(type === plan.type ? plan : { ...plan, type }) as Properties;
  const members = publicMembersOf(plan);
  const accessors = gettersOf(type).filter(
    (key) => members.has(key) || findProperty(source, key)!.set,
  );
  const stores = storesOf(source, accessors);
  for (const key of keysOf(source)) {
    const value = (source as Properties)[key];
    // An arrow function in a field is bound to its own object.
    if (typeof value === 'function' && isSameCode(value, copy[key])) continue;
    setOwn(copy, key, stores.has(key) ? unsharedStore(value, copy[key]) : value);
  }
  for (const member of membersOf(plan)) {
    if (askGuard(member, source) === false) continue;
    const value = getMember(member, source);
    if (!Object.is(getMember(member, copy), value)) setMember(member, copy, value);
  }
  for (const key of accessors.filter((key) => !members.has(key))) {
    const value = (source as Properties)[key];
    if (!Object.is(copy[key], value)) copy[key] = value;
  }
  copyUnknownFields(source, copy);
  return copy;
}

const isSameCode = (a: unknown, b: unknown): boolean =>
  typeof b === 'function' && String(a) === String(b);

function gettersOf(type: Class): Key[] {
  const keys: Key[] = [];
  for (let at = type.prototype; Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
    keys.push(...Reflect.ownKeys(at).filter((key) => findProperty(type.prototype, key)!.get));
  }
  return keys;
}

/** The properties in which the accessors keep their values, found by watching them read. */
function storesOf(source: object, accessors: readonly Key[]): Set<Key> {
  const stores = new Set<Key>();
  for (const accessor of accessors) {
    const watched = new Proxy(source, {
      get: (target, key, receiver) => (stores.add(key), Reflect.get(target, key, receiver)),
    });
    try {
      findProperty(source, accessor)!.get?.call(watched);
    } catch {
      // A proxy has no #private field, and the copy has one of its own.
    }
  }
  return stores;
}

/** If both objects held one store, a change to the copy would reach the original. */
function unsharedStore(value: unknown, constructed: unknown): unknown {
  if (Array.isArray(value)) return [...value];
  if (isPlainObject(value)) return { ...value };
  if (isBuiltIn(value, Map)) return new Map(value);
  if (isBuiltIn(value, Set)) return new Set(value);
  // Other objects cannot be cloned. The accessors fill the one that the constructor made.
  return typeof value === 'object' && value ? (constructed ?? value) : value;
}
