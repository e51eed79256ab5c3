import type { Comparing } from './comparing.js';
import { lookUp, type LockedEnum } from './lock.js';

const namesByNumber = ({ values }: LockedEnum): Map<string, string> =>
  new Map(
    Object.entries(values)
      .reverse()
      .map(([name, number]) => [`${number}`, name]),
  );

const jsonName = ({ json }: LockedEnum, name: string): string => lookUp(json, name) ?? name;

export function compareEnums(oldId: string, id: string, comparing: Comparing): void {
  const { before, after, report, countsNames } = comparing;
  const [old, now] = [before.enums[oldId], after.enums[id]];
  const [oldNames, names] = [namesByNumber(old), namesByNumber(now)];
  const isSuccessor = comparing.isSuccessor('enums', oldId, id);
  const readable = new Set(Object.keys(now.values).flatMap((name) => [name, jsonName(now, name)]));
  const removed = { ...old.removed };

  for (const [name, given] of Object.entries(old.values)) {
    const [subject, number] = [`${oldId}.${name}`, `${given}`];
    const [newNumber, newName] = [lookUp(now.values, name), names.get(number)];
    const isAlias = Object.keys(old.values).some(
      (other) =>
        other !== name &&
        `${old.values[other]}` === number &&
        `${lookUp(now.values, other)}` === number,
    );
    if (newName === undefined) removed[number] ??= name;
    if (newNumber !== undefined && `${newNumber}` !== number) {
      const meaning = newName ?? 'a number with no name';
      report(
        // An enum that is still there is not to blame for a member that now has another.
        lookUp(after.enums, oldId) ? `${id}.${name}` : subject,
        `was ${number} and is now ${newNumber}, so old data would read as ${meaning}`,
        `Give it ${number} again`,
      );
    } else if (newNumber === undefined && newName !== undefined && !isAlias && !isSuccessor) {
      report(
        subject,
        `old data would read as ${id}.${newName}`,
        `Keep the enum ${oldId} where it was`,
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
