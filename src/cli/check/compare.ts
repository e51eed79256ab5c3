import type { Change } from './changes.js';
import { ClassComparison } from './compare-classes.js';
import { compareEnums } from './compare-enums.js';
import { Comparing } from './comparing.js';
import { isSameLayout, lookUp, type Lock, type LockedClass, type Root } from './lock.js';

export interface Comparison {
  readonly changes: readonly Change[];
  /** The new lock, with the removed numbers and the earlier types of the old one. */
  readonly lock: Lock;
}

const GONE = 'is no longer exported, so nothing would read its old data';
const RESTORE = 'Export it again, or name its module among the inputs';

/**
 * Judges whether the contracts of `after` read all that those of `before` wrote.
 * @param countsNames Whether the names that JSON and `Any` rely on count too.
 */
export function compareLocks(before: Lock, after: Lock, countsNames = false): Comparison {
  const comparing = new Comparing(before, JSON.parse(JSON.stringify(after)) as Lock, countsNames);
  compareMethods(comparing);
  compareTypes(comparing);
  for (const id of Object.keys(before.classes)) {
    if (lookUp(after.classes, id)) pairClasses(id, id, comparing);
  }
  for (const id of Object.keys(before.enums)) {
    if (lookUp(after.enums, id)) comparing.pair('enums', id, id);
  }
  const compared = new Set<unknown>();
  do {
    // A Map's iterator also visits what is added on the way.
    for (const [key, [kind, oldId, id]] of comparing.pairs) {
      if (compared.has(key)) continue;
      compared.add(key);
      if (kind === 'enums') compareEnums(oldId, id, comparing);
      else new ClassComparison(oldId, id, comparing).run();
    }
  } while (pairRenamedClass(comparing, compared));
  const [gone, added] = unpairedClasses(comparing, compared);
  for (const id of gone) comparing.report(id, GONE, RESTORE);
  for (const id of added) comparing.report(id, 'added');
  return { changes: [...comparing.changes.values()], lock: comparing.after };
}

function compareRoots(subject: string, old: Root, now: Root, comparing: Comparing): void {
  const fix = 'Restore its type, and use the new one under another name';
  comparing.compareLayouts(subject, old, now, now.dialect === undefined, fix);
}

function compareMethods(comparing: Comparing): void {
  const { before, after, report } = comparing;
  for (const [path, old] of Object.entries(before.methods)) {
    const now = lookUp(after.methods, path);
    if (!now) {
      report(
        path,
        'is gone, so calls of old clients would fail as UNIMPLEMENTED',
        "Restore the names of the service and the method, or give a renamed method { name: 'OldName' }",
      );
      continue;
    }
    if (old.kind !== now.kind) {
      report(
        path,
        `was ${old.kind} and is now ${now.kind}, so old clients and servers would fail or lose messages`,
        'Restore it, and add a method with another name',
      );
    }
    compareRoots(`the request of ${path}`, old.request, now.request, comparing);
    compareRoots(`the response of ${path}`, old.response, now.response, comparing);
  }
  for (const path of Object.keys(after.methods))
    if (!lookUp(before.methods, path)) report(path, 'added');
}

function compareTypes(comparing: Comparing): void {
  const { before, after, report } = comparing;
  const added = new Set(Object.keys(after.types).filter((name) => !lookUp(before.types, name)));
  for (const [name, old] of Object.entries(before.types)) {
    const renamed = (): string | undefined =>
      [...added].find((each) => isSameLayout(old, after.types[each]));
    const successor = lookUp(after.types, name) ? name : renamed();
    if (successor === undefined) {
      // An enum is exported for its members' sake, and is judged with them.
      if (old.enum === undefined) report(name, GONE, RESTORE);
      else report(name, 'removed');
      continue;
    }
    if (added.delete(successor)) report(name, `renamed to ${successor}`);
    compareRoots(name, old, after.types[successor], comparing);
  }
  for (const name of added) report(name, 'added');
}

function pairClasses(oldId: string, id: string, comparing: Comparing): void {
  const flaw = comparing.placeFlaw(oldId, id);
  const fix = 'Restore the bases that it had, and the numbers at which they include it';
  if (flaw) comparing.report(oldId, `has a new base, so old data ${flaw}`, fix);
  else comparing.pair('classes', oldId, id);
}

/** The exported classes that only the old lock has, and those that only the new one has. */
function unpairedClasses(
  { before, after, pairs }: Comparing,
  tried: Set<unknown>,
): [string[], string[]] {
  const paired = [...pairs.values()].filter(([kind]) => kind === 'classes');
  const only = (lock: Lock, other: Lock, side: 1 | 2): string[] => {
    const taken = new Set(paired.map((pair) => pair[side]));
    return Object.keys(lock.classes).filter(
      (id) =>
        lock.classes[id].exported &&
        !lookUp(other.classes, id) &&
        !taken.has(id) &&
        !tried.has(lock.classes[id]),
    );
  };
  return [only(before, after, 1), only(after, before, 2)];
}

/** Nothing on the wire tells that a root was renamed, so the most alike are taken for one class. */
function pairRenamedClass(comparing: Comparing, tried: Set<unknown>): boolean {
  const { before, after } = comparing;
  const [gone, added] = unpairedClasses(comparing, tried);
  let best = { score: 0, oldId: '', id: '' };
  for (const oldId of gone) {
    for (const id of added) {
      const score = likeness(before.classes[oldId], after.classes[id]);
      if (score > best.score) best = { score, oldId, id };
    }
  }
  if (best.score === 0) return false;
  tried.add(before.classes[best.oldId]).add(after.classes[best.id]);
  pairClasses(best.oldId, best.id, comparing);
  return true;
}

/** From 0, for too little in common, to 1. */
function likeness(old: LockedClass, now: LockedClass): number {
  const [fields, others] = [Object.entries(old.fields), Object.values(now.fields)];
  if (fields.length === 0) return 1 / (1 + others.length);
  let [named, shaped] = [0, 0];
  for (const [number, field] of fields) {
    const successor = lookUp(now.fields, number);
    named += +others.some(({ name }) => name === field.name);
    shaped += +(!!successor && isSameLayout(field, successor));
  }
  // Many classes start with an int32 or a string, which alone says nothing.
  if (named * 2 < fields.length && shaped < fields.length) return 0;
  return (named + shaped) / (fields.length + Math.max(fields.length, others.length));
}
