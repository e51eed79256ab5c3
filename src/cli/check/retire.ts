// Keeps the classes and enums of removed members in the lock, so that such a member can be put back.
import { cached } from '../../types/cache.js';
import type { Comparing, Kind } from './comparing.js';
import { nameOf } from './identity.js';
import {
  claim,
  lookUp,
  mapTable,
  sortedTable,
  withoutCount,
  type Field,
  type Layout,
  type Lock,
  type LockedClass,
  type Table,
} from './lock.js';

/**
 * The new lock, in which each removed member leads to what its class or enum has become. Where
 * nothing reads that one's data any more, it is copied from the old lock and marked as retired.
 */
export function retire({ before, after, pairs }: Comparing): Lock {
  const classes = new Map(Object.entries(after.classes));
  const enums = new Map(Object.entries(after.enums));
  const heirs = { classes: new Map<string, string>(), enums: new Map<string, string>() };
  for (const [kind, oldId, id] of pairs.values()) {
    const isNamesake = withoutCount(oldId) === withoutCount(id);
    if (isNamesake || !heirs[kind].has(oldId)) heirs[kind].set(oldId, id);
  }
  const copies: (readonly [oldId: string, id: string])[] = [];

  const copy = (kind: Kind, oldId: string): string => {
    const table: Map<string, object> = kind === 'classes' ? classes : enums;
    // The old key is kept while it is free, so that the lock stays the same from run to run.
    const name = table.has(oldId) ? withoutCount(oldId) : oldId;
    const id = claim(table, name, { retired: true, ...before[kind][oldId] });
    if (kind === 'classes') copies.push([oldId, id]);
    return id;
  };
  // A lock of version 1 may name a class or an enum that it does not have.
  const follow = (kind: Kind, oldId: string | undefined): string | undefined =>
    oldId !== undefined && lookUp<unknown>(before[kind], oldId)
      ? cached(heirs[kind], oldId, () => copy(kind, oldId))
      : oldId;
  const relink = <T extends Layout>(layout: T): T => ({
    ...layout,
    class: follow('classes', layout.class),
    enum: follow('enums', layout.enum),
    key: layout.key && relink(layout.key),
    of: layout.of && relink(layout.of),
    kinds: layout.kinds && mapTable(layout.kinds, relink),
  });
  const relinkAll = (fields: Table<Field> | undefined): Table<Field> | undefined =>
    fields && mapTable(fields, relink);

  for (const live of Object.values(after.classes)) live.removed = relinkAll(live.removed);
  // An array's iterator also visits what is added on the way.
  for (const [oldId, id] of copies) {
    const [old, name] = [classes.get(id)!, nameOf(before, oldId)];
    const retired: LockedClass = {
      ...old,
      name: name === id ? undefined : name,
      exported: undefined,
      base: follow('classes', old.base),
      fields: relinkAll(old.fields)!,
      removed: relinkAll(old.removed),
    };
    classes.set(id, retired);
  }
  return { ...after, classes: sortedTable(classes), enums: sortedTable(enums) };
}
