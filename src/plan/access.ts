import type { Access, Key, PrivateAccess } from '../contracts/declarations.js';
import { describe } from '../errors/describe.js';
import { Fault, invalidValue } from '../errors/fault.js';
import { checkedCollection } from './collections.js';
import type { ListPlan, MapPlan } from './plan.js';

export type Properties = Record<Key, unknown>;

export interface Union {
  readonly case: Key;
  readonly value: unknown;
}

/** The property that `object[key]` finds, be it own or inherited. */
export function findProperty(object: object | null, key: Key): PropertyDescriptor | undefined {
  for (; object; object = Object.getPrototypeOf(object)) {
    const property = Object.getOwnPropertyDescriptor(object, key);
    if (property) return property;
  }
  return undefined;
}

export function defineOwn(object: object, key: Key, value: unknown): void {
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** Assigns an own property, even one named `__proto__`. */
export function setOwn(object: object, key: Key, value: unknown): void {
  if (key in Object.prototype) defineOwn(object, key, value);
  else (object as Properties)[key] = value;
}

const LAST_INDEX = 2 ** 32 - 2;

/**
 * Sets a key that comes from the input. For the key '1000', V8 would make room for all the indexes
 * below it, unless the object has once had one so high that it keeps its indexes in a table.
 */
export function setEntry(record: object, key: string, value: unknown): void {
  if (key.charCodeAt(0) < 58 && +key > 9 && !(LAST_INDEX in record)) {
    (record as unknown[])[LAST_INDEX] = 0;
    delete (record as unknown[])[LAST_INDEX];
  }
  setOwn(record, key, value);
}

/** For names such as `constructor` and `__proto__`, which every object inherits. */
export function ownPropertyAccess(key: Key): Access {
  return {
    get: (owner) => (Object.hasOwn(owner, key) ? (owner as Properties)[key] : undefined),
    set: (owner, value) => setOwn(owner, key, value),
  };
}

/** For a `#private` name, which only an object that its class has constructed has. */
export function privateAccess(key: Key, { has, get, set }: PrivateAccess): Access {
  const checked = (owner: object): object =>
    has?.(owner) === false
      ? invalidValue(
          `an object with ${String(key)}, which only its constructor makes and a proxy hides`,
          owner,
        )
      : owner;
  return {
    get: (owner) => get!(checked(owner)),
    set: (owner, value) => set!(checked(owner), value),
  };
}

/** For one case of a union, whose property holds `{ case, value }` or nothing. */
export function caseAccess(
  union: Key,
  name: Key,
  cases: readonly Key[],
  takesNull: boolean,
  hidden?: Access,
): Access {
  const heldBy = (owner: object): Union | undefined =>
    (hidden ? hidden.get(owner) : (owner as Properties)[union]) as Union | undefined;
  return {
    get: (owner) => {
      const held = heldBy(owner);
      if (held == null) return undefined;
      if (held.case === name) {
        const { value } = held;
        if (value != null || (value === null && takesNull)) return value;
        invalidValue(`a value for the case ${describe(name)}`, value);
      }
      if (cases.includes(held.case)) return undefined;
      const expected = `{ case, value } with one of the cases ${cases.map(describe).join(', ')}`;
      return invalidValue(expected, held.case ?? held);
    },
    set: (owner, value) => {
      // To unset one case leaves another in place.
      if (value === undefined && (heldBy(owner)?.case ?? name) !== name) return;
      const held = value === undefined ? value : { case: name, value };
      if (hidden) hidden.set(owner, held);
      else (owner as Properties)[union] = held;
    },
  };
}

/** For a collection with a getter and no setter, which is filled in place as in C#. */
export function inPlaceAccess(
  key: Key,
  hidden: Access | undefined,
  plan: ListPlan | MapPlan,
): Access {
  const get = hidden?.get ?? ((owner: object) => (owner as Properties)[key]);
  const getter = `the getter ${String(key)}`;
  return {
    get,
    set: (owner, value) => {
      const target = checkedCollection(plan, get(owner), ` from ${getter}`);
      if (target === value) return;
      if (target !== get(owner)) {
        throw new Fault('INVALID_VALUE', `${getter} gives a copy to read into. Add a setter`);
      }
      const items = (value ?? []) as Map<unknown, unknown>;
      const collection = target as unknown[] & Set<unknown> & Map<unknown, unknown>;
      if (plan.container === 'array') collection.length = 0;
      else collection.clear();
      items.forEach((item, key) => {
        if (plan.container === 'array') collection.push(item);
        else if (plan.container === 'set') collection.add(item);
        else collection.set(key, item);
      });
    },
  };
}
