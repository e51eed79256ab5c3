// Whether a member that data lacks still reads as the same value.
import { isPlainObject } from '../../errors/describe.js';
import { NEW_NUMBER, type Comparing } from './comparing.js';
import { isComputed } from './initial-values.js';
import { familyOf, lookUp, type Absence, type Field, type Initial, type Table } from './lock.js';

const RESTORE =
  'Restore its defaultValue, optional, initializer or skipConstructor, or add a member with a new number';

/** A field with the key of its class. */
type Owned = readonly [id: string, field: Field];

/** Reports a change in what the member reads as when absent, and tells whether there is none. */
export function compareAbsence(
  subject: string,
  [oldId, old]: Owned,
  [id, now]: Owned,
  { before, after, report }: Comparing,
): boolean {
  // A mandatory member is never read as absent.
  if (old.mandatory || now.mandatory) return true;
  const becomesList = now.type === 'list' && old.type !== 'list';
  const family = familyOf(after, id);
  for (const [path, oldOwner] of familyOf(before, oldId)) {
    const owner = family.get(path);
    // Version 1 knows nothing of subclasses. Otherwise only classes with instances count.
    const counts = before.version === 1 ? path === '' : !before.classes[oldOwner].abstract;
    if (!counts || owner === undefined) continue;
    const [was, is] = [old, now].map((field) => lookUp(field.inSubtypes, path) ?? field);
    if (before.version === 1 && isUnrecorded(was, is)) continue;
    const what = changeOf([was, old], [is, now], becomesList);
    if (!what) continue;
    const isOwn = was === old && is === now;
    report(subject, isOwn ? what : `in a ${owner}, ${what}`, becomesList ? NEW_NUMBER : RESTORE);
    return false;
  }
  if (old.implied === now.implied || becomesList) return true;
  const what = `meant ${old.implied ?? 'zero'} where old data leaves it out, and would now mean ${now.implied ?? 'zero'}`;
  report(subject, what, 'Restore its default in the schema');
  return false;
}

/** For a guarded member, version 1 took any collection for empty and any value for a constant. */
function isUnrecorded(old: Absence, { initial }: Absence): boolean {
  return (
    old.default !== undefined &&
    (isComputed(initial) || (old.default === '' && Array.isArray(initial)))
  );
}

type Absent = readonly [absence: Absence, field: Field];

function valueOf([absence, { type }]: Absent): Initial {
  if (absence.default === undefined) return absence.initial ?? null;
  return type === 'list' || type === 'map' ? [] : absence.default;
}

function changeOf(old: Absent, now: Absent, becomesList: boolean): string | undefined {
  const [[was, oldField], [is, field]] = [old, now];
  const [from, to] = [valueOf(old), valueOf(now)];
  const reading = becomesList && is.default === '' ? 'an empty list' : show(to, field);
  if (was.initialized) {
    return to === null && !becomesList
      ? 'where old data lacks it, it keeps its initializer, and would now not be set'
      : undefined;
  }
  // A default is a value that was stored by leaving it out, which no list has an item for.
  const isChanged = becomesList ? was.default !== undefined : (from === null) !== (to === null);
  const difference = isChanged ? { numbers: [], from, to } : differenceOf(from, to);
  if (!difference) return undefined;
  if (difference.numbers.length > 0) {
    const [a, b] = [difference.from, difference.to].map((value) => show(value));
    return `where old data lacks it, it keeps its initializer, in which field ${difference.numbers.join('.')} was ${a} and is now ${b}`;
  }
  if (was.initial !== undefined) {
    return `where old data lacks it, it reads as ${show(from, oldField)}, and would now read as ${reading}`;
  }
  const source = is.initial === undefined ? '' : 'its initializer, ';
  return `old data leaves it out when it is ${show(from, oldField)}, and that would now read as ${source}${reading}`;
}

interface Difference {
  /** The field numbers that lead to the two values, inside a message. */
  readonly numbers: readonly string[];
  readonly from: Initial;
  readonly to: Initial;
}

const isList = (value: Initial): value is readonly Initial[] => Array.isArray(value);

/** Members that only one of two messages has were added or removed, which is judged in their class. */
function differenceOf(from: Initial, to: Initial, numbers: string[] = []): Difference | undefined {
  const whole = { numbers, from, to };
  if (isList(to)) {
    // A single value that became a list is its only item, and an empty string may stand for none.
    const isNone = from === null || (from === '' && to.length === 0);
    const items = isList(from) ? from : isNone ? [] : [from];
    if (items.length !== to.length) return whole;
    return items.map((item, index) => differenceOf(item, to[index], numbers)).find(Boolean);
  }
  if (!isPlainObject(from) || !isPlainObject(to)) return from === to ? undefined : whole;
  const [old, now] = [from, to] as Table<Initial>[];
  if (old.computed !== now.computed || old.subtype !== now.subtype) return whole;
  return Object.keys(old)
    .filter((key) => key in now)
    .map((key) => differenceOf(old[key], now[key], [...numbers, key]))
    .find(Boolean);
}

/** Without a field, the value's type is not known, and so any scalar is quoted. */
function show(value: Initial, field?: Field): string {
  if (value === null) return 'not set';
  if (isComputed(value)) return 'a computed value';
  if (typeof value === 'string') {
    if (value === '') return 'empty';
    return !field || field.type === 'string' ? JSON.stringify(value) : value;
  }
  if (isList(value))
    return value.length === 0 ? 'empty' : `[${value.map((item) => show(item)).join(', ')}]`;
  const { subtype } = value as Table<Initial>;
  return subtype ? `the subtype at ${subtype}` : 'a message';
}
