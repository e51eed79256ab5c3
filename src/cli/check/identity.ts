// The rule for which class or enum of one lock is which of the next. Nothing is paired for being alike.
import { cached } from '../../types/cache.js';
import {
  bare,
  isLink,
  isSameLayout,
  layoutsIn,
  mapTable,
  pathOf,
  propertyOf,
  withoutCount,
  type Field,
  type Layout,
  type Lock,
  type LockedClass,
  type LockedEnum,
} from './lock.js';

/** The two ways to rename a class whose members change too. */
export const HOW_TO_RENAME =
  'If it was renamed, keep its old name in the options name and package, or rename it alone and run --update before you change its members';

/** The full name of a class. Several classes may have the same one, and are then called twins. */
export const nameOf = ({ classes }: Lock, id: string): string => classes[id].name ?? id;

/** Whether two fields have the same name, in the schema or as a property. */
export function isSameField(a: Field, b: Field): boolean {
  if (isLink(a) || isLink(b))
    return isLink(a) === isLink(b) && withoutCount(a.name) === withoutCount(b.name);
  return a.name === b.name || propertyOf(a) === propertyOf(b);
}

function idsByName(lock: Lock): Map<string, string[]> {
  const ids = new Map<string, string[]>();
  for (const [id, { retired }] of Object.entries(lock.classes)) {
    if (!retired) cached(ids, nameOf(lock, id), () => []).push(id);
  }
  return ids;
}

const valuesOf = ({ values }: LockedEnum): string => JSON.stringify(Object.entries(values).sort());

/** The numbers and the plain types of the members, which identical classes share. */
const outlineOf = ({ fields }: LockedClass): string => JSON.stringify(mapTable(fields, bare));

type Pair = readonly [oldId: string, id: string];

/** Applies the rule to two locks. In each method, the first key is of the old lock. */
export class Identity {
  private readonly oldIds: Map<string, string[]>;
  private readonly ids: Map<string, string[]>;
  /** The new classes by `outlineOf`, so that renaming a large package does not try every pair. */
  private readonly newIds = new Map<string, string[]>();

  constructor(
    private readonly before: Lock,
    private readonly after: Lock,
  ) {
    this.oldIds = idsByName(before);
    this.ids = idsByName(after);
    for (const [id, locked] of Object.entries(after.classes)) {
      if (this.isNew(id)) cached(this.newIds, outlineOf(locked), () => []).push(id);
    }
  }

  isGone(oldId: string): boolean {
    return !this.ids.has(nameOf(this.before, oldId));
  }

  isNew(id: string): boolean {
    return !this.oldIds.has(nameOf(this.after, id));
  }

  /** For a class that is gone, the new class with identical members, if there is exactly one. */
  renamedTo(oldId: string): string | undefined {
    return this.isGone(oldId) ? this.soleNewMatch(oldId) : undefined;
  }

  /** The class that each exported class has become, or undefined for one that is removed. */
  heirsOfExports(): Map<string, string | undefined> {
    const heirs = new Map<string, string | undefined>();
    for (const [name, oldTwins] of this.oldIds) {
      const twins = this.ids.get(name) ?? [];
      // A class with no twin is itself even if it is now only reached, and not exported.
      const isSole = oldTwins.length === 1 && twins.length === 1;
      const free = new Set(twins.filter((id) => isSole || this.after.classes[id].exported));
      const waiting = new Set(oldTwins.filter((id) => this.before.classes[id].exported));
      const match = (fits: (oldId: string, id: string) => boolean): void => {
        for (const oldId of waiting) {
          const id = [...free].find((each) => fits(oldId, each));
          if (id === undefined) continue;
          heirs.set(oldId, id);
          waiting.delete(oldId);
          free.delete(id);
        }
      };
      // No member leads to an exported class. So twins go by their members, and then by their order.
      match((oldId, id) => oldId === id && this.isInPlaceOf(oldId, id));
      match((oldId, id) => this.isInPlaceOf(oldId, id));
      match(() => waiting.size === free.size);
      for (const oldId of waiting) heirs.set(oldId, this.soleNewMatch(oldId));
    }
    return heirs;
  }

  /** Whether a member that held the one class may hold the other: it is the same, or is identical. */
  mayReplace(oldId: string, id: string): boolean {
    const name = nameOf(this.before, oldId);
    if (name !== nameOf(this.after, id)) return this.isIdentical(oldId, id);
    const oldTwins = this.oldIds.get(name) ?? [];
    if (oldTwins.length < 2 || this.isIdentical(oldId, id)) return true;
    // The class is its twin if it has that one's members, and no more classes have them than before.
    const originals = oldTwins.filter((twin) => this.isIdentical(twin, id));
    if (originals.length === 0) return true;
    return (
      this.ids.get(name)!.filter((twin) => this.isIdentical(originals[0], twin)).length >
      originals.length
    );
  }

  /** Whether an enum is the old one, so that a value with a new name was only renamed. */
  isSameEnum(oldId: string, id: string): boolean {
    const [old, now] = [this.before.enums[oldId], this.after.enums[id]];
    const values = valuesOf(now);
    if (valuesOf(old) === values) return true;
    if (!old.unnamed && !now.unnamed && withoutCount(oldId) !== withoutCount(id)) return false;
    return !Object.values(this.before.enums).some(
      (other) => !other.retired && valuesOf(other) === values,
    );
  }

  /** Whether two types are laid out alike, and name the same or identical classes and enums. */
  isIdenticalType(old: Layout, now: Layout): boolean {
    return !!this.classesIn(old, now)?.every(
      (pair) => this.hasOneName(pair) || this.isIdentical(...pair),
    );
  }

  private soleNewMatch(oldId: string): string | undefined {
    const candidates = this.newIds.get(outlineOf(this.before.classes[oldId])) ?? [];
    const found = candidates.filter((id) => this.isInPlaceOf(oldId, id));
    return found.length === 1 ? found[0] : undefined;
  }

  /** Identical subtypes differ in the numbers at which their bases include them. */
  private isInPlaceOf(oldId: string, id: string): boolean {
    return (
      this.isIdentical(oldId, id) && `${pathOf(this.before, oldId)}` === `${pathOf(this.after, id)}`
    );
  }

  private hasOneName([oldId, id]: Pair): boolean {
    return nameOf(this.before, oldId) === nameOf(this.after, id);
  }

  /** Whether the members have the same numbers, names and types, which may be renamed classes too. */
  private isIdentical(...first: Pair): boolean {
    const pairs = new Map([[`${first}`, first]]);
    // A Map's iterator also visits what is added on the way, and so each pair of a cycle once.
    for (const [oldId, id] of pairs.values()) {
      const [old, now] = [this.before.classes[oldId], this.after.classes[id]];
      if (`${Object.keys(old.fields)}` !== `${Object.keys(now.fields)}`) return false;
      if ((old.base === undefined) !== (now.base === undefined)) return false;
      const named: Pair[] = old.base === undefined ? [] : [[old.base, now.base!]];
      for (const [number, field] of Object.entries(old.fields)) {
        const successor = now.fields[number];
        const classes = this.classesIn(field, successor);
        if (!classes || !(isLink(field) || isSameField(field, successor))) return false;
        named.push(...classes);
      }
      for (const pair of named) if (!this.hasOneName(pair)) pairs.set(`${pair}`, pair);
    }
    return true;
  }

  /** The classes that stand in the same places of two types. Undefined if all else is not equal. */
  private classesIn(old: Layout, now: Layout): Pair[] | undefined {
    if (!isSameLayout(old, now)) return undefined;
    const [parts, classes] = [layoutsIn(now), [] as Pair[]];
    for (const [index, part] of layoutsIn(old).entries()) {
      if (part.class !== undefined) classes.push([part.class, parts[index].class!]);
      if (!this.isEqualEnum(part.enum, parts[index].enum)) return undefined;
    }
    return classes;
  }

  private isEqualEnum(oldId: string | undefined, id: string | undefined): boolean {
    if (oldId === undefined || id === undefined) return oldId === id;
    const [old, now] = [this.before.enums[oldId], this.after.enums[id]];
    return withoutCount(oldId) === withoutCount(id) || valuesOf(old) === valuesOf(now);
  }
}
