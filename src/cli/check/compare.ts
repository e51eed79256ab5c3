import { ClassComparison } from './compare-classes.js';
import { compareEnums } from './compare-enums.js';
import { compareForward } from './compare-forward.js';
import { Comparing, type Change, type Demands } from './comparing.js';
import { HOW_TO_RENAME, nameOf } from './identity.js';
import { lookUp, type Lock, type Root } from './lock.js';
import { retire } from './retire.js';

export interface Comparison {
  readonly changes: readonly Change[];
  /** The new lock, with the removed numbers and the earlier types of the old one. */
  readonly lock: Lock;
}

const GONE = 'is no longer exported, so nothing would read its old data';
const RESTORE = 'Export it again, or name its module among the inputs';

/** Judges whether the contracts of `after` read all that those of `before` wrote. */
export function compareLocks(before: Lock, after: Lock, demands: Demands = {}): Comparison {
  const comparing = new Comparing(before, JSON.parse(JSON.stringify(after)) as Lock, demands);
  compareMethods(comparing);
  compareTypes(comparing);
  compareExportedClasses(comparing);
  // A Map's iterator also visits the pairs that the members of these lead to.
  for (const [kind, oldId, id] of comparing.pairs.values()) {
    if (kind === 'enums') {
      compareEnums(oldId, id, comparing);
      continue;
    }
    new ClassComparison(oldId, id, comparing).run();
    if (comparing.hasOldReaders(before.classes[oldId])) compareForward(oldId, id, comparing);
  }
  return { changes: comparing.changes(), lock: retire(comparing) };
}

function compareRoots(subject: string, old: Root, now: Root, comparing: Comparing): void {
  const fix = 'Restore its type, and use the new one under another name';
  const readers = { now, old: comparing.hasOldReaders({}) ? old : undefined };
  comparing.compareLayouts(subject, old, now, readers, fix);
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
  const { before, after, identity, report } = comparing;
  const newNames = Object.keys(after.types).filter((name) => !lookUp(before.types, name));
  const added = new Set(newNames);
  for (const [name, old] of Object.entries(before.types)) {
    const heirs = lookUp(after.types, name)
      ? [name]
      : newNames.filter((each) => identity.isIdenticalType(old, after.types[each]));
    if (heirs.length !== 1) {
      // An enum is exported for its members' sake, and is judged with them.
      if (old.enum === undefined) report(name, GONE, RESTORE);
      else report(name, 'removed');
      continue;
    }
    const [heir] = heirs;
    added.delete(heir);
    if (heir !== name) report(name, `renamed to ${heir}`);
    compareRoots(name, old, after.types[heir], comparing);
  }
  for (const name of added) report(name, 'added');
}

function compareExportedClasses(comparing: Comparing): void {
  const { before, after, identity, report } = comparing;
  const heirs = identity.heirsOfExports();
  for (const [oldId, id] of heirs) {
    if (id === undefined) {
      const fix = identity.isGone(oldId)
        ? HOW_TO_RENAME
        : `If it is among the classes named ${nameOf(before, oldId)}, add or remove those in one step, and change it in another`;
      report(oldId, GONE, `${RESTORE}. ${fix}`);
      continue;
    }
    const flaw = comparing.pairHierarchies(oldId, id);
    const fix = 'Restore the bases that it had, and the numbers at which they include it';
    if (flaw) report(oldId, `has a new base, so old data ${flaw}`, fix);
  }
  const kept = new Set(heirs.values());
  for (const [id, { exported }] of Object.entries(after.classes)) {
    if (exported && !kept.has(id)) report(id, identity.isNew(id) ? 'added' : 'exported');
  }
}
