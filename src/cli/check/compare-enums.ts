import { READERS_FIRST, type Comparing } from './comparing.js';
import { lookUp, type LockedEnum } from './lock.js';

const namesByNumber = ({ values }: LockedEnum): Map<string, string> =>
  new Map(
    Object.entries(values)
      .reverse()
      .map(([name, number]) => [`${number}`, name]),
  );

const jsonName = ({ json }: LockedEnum, name: string): string => lookUp(json, name) ?? name;

const readableNames = (locked: LockedEnum): Set<string> =>
  new Set(Object.keys(locked.values).flatMap((name) => [name, jsonName(locked, name)]));

/** Compares the values that one enum wrote with those of the enum that now reads them. */
export function compareEnums(oldId: string, id: string, comparing: Comparing): void {
  const { before, after, report, countsNames } = comparing;
  const [old, now] = [before.enums[oldId], after.enums[id]];
  const [oldNames, names] = [namesByNumber(old), namesByNumber(now)];
  const [wasReadable, readable] = [readableNames(old), readableNames(now)];
  const removed = { ...old.removed };

  for (const [name, given] of Object.entries(old.values)) {
    const [subject, number] = [`${oldId}.${name}`, `${given}`];
    const [newNumber, newName] = [lookUp(now.values, name), names.get(number)];
    if (newName === undefined) removed[number] ??= name;
    if (newNumber !== undefined && `${newNumber}` !== number) {
      const meaning = newName ?? 'a number with no name';
      report(
        // The old enum may still be there, and is not to blame for a member that now has another.
        `${id}.${name}`,
        `was ${number} and is now ${newNumber}, so old data would read as ${meaning}`,
        `Give it ${number} again`,
      );
    } else if (countsNames && !readable.has(jsonName(old, name))) {
      report(
        subject,
        `old JSON has the name "${jsonName(old, name)}", which would be refused`,
        'Keep that name for the number, or give it with defineJsonNames',
      );
    } else if (newNumber === undefined) {
      report(
        subject,
        newName === undefined
          ? `removed. Old data keeps the number ${number}`
          : `renamed to ${newName}`,
      );
    }
  }

  for (const [number, name] of names) {
    if (countsNames && comparing.hasOldReaders(old) && !wasReadable.has(jsonName(now, name))) {
      const what = `new JSON has the name "${jsonName(now, name)}", which old programs would refuse`;
      report(`${id}.${name}`, what, READERS_FIRST);
    }
    if (oldNames.has(number)) continue;
    const earlier = lookUp(old.removed, number);
    delete removed[number];
    if (earlier !== undefined && `${lookUp(now.values, earlier)}` !== number) {
      report(
        `${id}.${name}`,
        `reuses ${number}, the number of the removed ${earlier}, so old data would read as ${name}`,
        'Give it a number that was never used',
      );
    } else if (lookUp(old.values, name) === undefined) {
      report(`${id}.${name}`, `added as ${number}`);
    }
  }
  if (Object.keys(removed).length > 0) now.removed = { ...now.removed, ...removed };
}
