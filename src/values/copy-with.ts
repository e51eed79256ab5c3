import { getMember, setMember } from '../compile/instances.js';
import { copyUnknownFields } from '../compile/unknown-fields.js';
import type { Key } from '../contracts/declarations.js';
import { isBuiltIn, isPlainObject } from '../errors/describe.js';
import { findProperty, setOwn, type Properties } from '../plan/access.js';
import { askGuard, withGuardsOf } from '../plan/guards.js';
import { membersOf, type ClassPlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';
import { blankOf, Builder } from './builder.js';
import { checkProperties, classPlanOf, contractOf } from './contracts.js';
import { toValueError } from './faults.js';
import type { Init } from './init.js';
import { snapshotFor, type ValueOptions } from './options.js';
import { keysOf, publicMembersOf } from './properties.js';

/** As the next, for a value whose type is generic, such as `this` in a method. */
export function copyWith<T extends object, Key extends keyof T>(
  value: T,
  changes: Pick<T, Key>,
  options?: ValueOptions,
): T;
/**
 * What `{ ...value, ...changes }` is used for, but the copy keeps the class, the private members
 * and the unknown fields. It is shallow. Nested plain objects become instances, as in `create`.
 * @example copyWith(dog, { name: 'Max' })
 */
export function copyWith<T extends object>(value: T, changes: Init<T>, options?: ValueOptions): T;
export function copyWith(value: object, changes: object, options?: ValueOptions): object {
  const snapshot = snapshotFor('copyWith', options);
  const contract = contractOf('copyWith', value, snapshot, 'Make an instance with create()');
  const plan = classPlanOf('copyWith', contract, snapshot);
  checkProperties('copyWith', changes);
  try {
    const copy = copyOf(value, plan);
    const builder = new Builder(snapshot, snapshot.rootOf(contract).limits.maxDepth - 1);
    builder.assign(withGuardsOf(plan, copy), copy, changes, true);
    return copy;
  } catch (error) {
    throw toValueError(error, 'copy', plan.name);
  }
}

function copyOf(source: object, plan: ClassPlan): object {
  // The value may be of a subclass that is no contract.
  const type = Object.getPrototypeOf(source).constructor as Class;
  const copy = blankOf(type === plan.type ? plan : { ...plan, type });
  const accessors = accessorsOf(type);
  const members = publicMembersOf(plan);
  for (const key of keysOf(source)) {
    const value = (source as Properties)[key];
    const made = (copy as Properties)[key];
    // An arrow function in a field is bound to its own object.
    if (typeof value === 'function' && String(made) === String(value)) continue;
    const mayBackAccessor = accessors.length > 0 && !members.has(key);
    setOwn(copy, key, mayBackAccessor ? unsharedStore(value, made) : value);
  }
  for (const member of membersOf(plan)) {
    if (askGuard(member, source) === false) continue;
    const value = getMember(member, source);
    if (!Object.is(getMember(member, copy), value)) setMember(member, copy, value);
  }
  for (const key of accessors) {
    const { get, set } = findProperty(copy, key)!;
    if (!get || !set || members.has(key)) continue;
    const value: unknown = get.call(source);
    if (!Object.is(get.call(copy), value)) set.call(copy, value);
  }
  copyUnknownFields(source, copy);
  return copy;
}

function accessorsOf(type: Class): Key[] {
  const keys: Key[] = [];
  for (let at = type.prototype; Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
    keys.push(...Reflect.ownKeys(at).filter((key) => findProperty(at, key)!.get));
  }
  return keys;
}

/**
 * What the copy holds in a property that its accessors may store into. If both objects held the
 * same one, a change to the copy would reach the original.
 */
function unsharedStore(value: unknown, made: unknown): unknown {
  if (Array.isArray(value)) return [...value];
  if (isPlainObject(value)) return { ...value };
  if (isBuiltIn(value, Map)) return new Map(value);
  if (isBuiltIn(value, Set)) return new Set(value);
  return made ?? value;
}
