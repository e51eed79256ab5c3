import { compareAbsence } from './compare-absence.js';
import { NEW_NUMBER, type Comparing } from './comparing.js';
import { isSameField, nameOf } from './identity.js';
import { mayPassForSubtype, show } from './layouts.js';
import {
  chainOf,
  familyOf,
  isLink,
  layoutsIn,
  lookUp,
  propertyOf,
  type Field,
  type Lock,
  type LockedClass,
  type Table,
} from './lock.js';

const UNUSED_NUMBER = 'Give it a number that was never used';

/** How a finding names a field of a class. */
export const subjectOf = (id: string, field: Field): string =>
  isLink(field) ? `the subtype ${field.name} of ${id}` : `${id}.${propertyOf(field)}`;

/** Where a field stands in a class and its kin: a member in its bases or subtypes, a subtype anywhere. */
function placesOf(field: Field, lock: Lock, id: string): (readonly [id: string, number: string])[] {
  const chain = chainOf(lock, id);
  const family = familyOf(lock, isLink(field) ? chain[0] : id).values();
  return [...new Set([id, ...family, ...chain])].flatMap((owner) =>
    Object.entries(lock.classes[owner].fields)
      .filter(([, each]) => isSameField(each, field))
      .map(([number]) => [owner, number] as const),
  );
}

function covers(range: string, number: string): boolean {
  const [from, to = from] = range.split('-');
  return +from <= +number && +number <= +to;
}

/** Each member of a oneof whose data has not always excluded that of the oneof's first, and that first. */
export function newRivals(
  readers: Table<Field>,
  writers: Table<Field>,
): (readonly [field: Field, first: Field])[] {
  const firsts = new Map<string, Field>();
  return Object.entries(readers).flatMap(([number, field]) => {
    const written = lookUp(writers, number);
    if (!written || field.oneof === undefined) return [];
    const first = firsts.get(field.oneof);
    if (!first) firsts.set(field.oneof, written);
    const isNew = first && (written.oneof === undefined || written.oneof !== first.oneof);
    return isNew ? [[field, first] as const] : [];
  });
}

/** Compares the fields that one class wrote with those of the class that now reads them. */
export class ClassComparison {
  private readonly old: LockedClass;
  private readonly now: LockedClass;
  private readonly removed: Table<Field>;

  constructor(
    private readonly oldId: string,
    private readonly id: string,
    private readonly comparing: Comparing,
  ) {
    this.old = comparing.before.classes[oldId];
    this.now = comparing.after.classes[id];
    this.removed = { ...this.old.removed };
  }

  run(): void {
    const { old, now, oldId, id, removed } = this;
    const { before, after, identity, report, countsNames } = this.comparing;
    const [oldName, name] = [nameOf(before, oldId), nameOf(after, id)];
    if (oldName !== name && countsNames) {
      report(
        oldId,
        `is now named ${name}, so old data in an Any or with a $type would be refused`,
        `Keep ${oldName} in the options name and package`,
      );
    } else if (oldName !== name) {
      const isRenamed = identity.renamedTo(oldId) === id;
      report(
        oldId,
        isRenamed ? `renamed to ${name}` : `read as ${name}, which has identical members`,
      );
    }
    if (now.abstract && !old.abstract) {
      report(
        id,
        'is now abstract, so old data of this very class would be refused',
        'Remove isAbstract',
      );
    }
    for (const [number, field] of Object.entries(old.fields)) this.compareField(number, field);
    for (const [number, field] of Object.entries(now.fields)) {
      const previous = lookUp(old.fields, number);
      if (field.mandatory && !previous?.mandatory) {
        const what = `is ${previous ? 'now' : 'new and'} mandatory, so old data that lacks it would be refused`;
        report(subjectOf(id, field), what, 'Remove the option mandatory');
      }
      if (!previous) this.checkAdded(number, field);
    }
    this.checkOneofs();
    this.checkReserved();
    this.checkUnknownSubtypes();
    if (Object.keys(removed).length > 0) now.removed = { ...now.removed, ...removed };
  }

  private compareField(number: string, field: Field): void {
    const { report } = this.comparing;
    const subject = subjectOf(this.id, field);
    const successor = lookUp(this.now.fields, number);
    const move = successor && isSameField(field, successor) ? undefined : this.moveOf(field);
    if (!successor) this.removed[number] = field;
    if (move) {
      const effect = successor
        ? `read as ${propertyOf(successor)}`
        : isLink(field)
          ? `read as ${this.id}`
          : 'be skipped';
      report(
        subject,
        `moved from field ${number} to ${move}, so its old data would ${effect}`,
        `Put it back at field ${number} of ${this.id}, and give new numbers to new members`,
      );
    } else if (successor && !isSameField(field, successor) && this.wasAmongFields(successor)) {
      const what = `is gone, and its old data would read as ${propertyOf(successor)}`;
      report(subject, what, `Leave field ${number} unused`);
    } else if (successor) {
      this.compareWith(subject, field, successor, this.comparing.hasOldReaders(this.old));
    } else if (isLink(field)) {
      report(
        subject,
        `is gone from field ${number}, so its old data would read as ${this.id}, without its own members`,
        `Include it at ${number} again`,
      );
    } else if (this.comparing.countsNames) {
      report(
        subject,
        'is removed, so old JSON that has it would be refused',
        'Keep the member, or read with ignoreUnknownKeys',
      );
    } else {
      report(subject, `removed. Its old data is skipped, and field ${number} must stay unused`);
    }
  }

  private wasAmongFields(field: Field): boolean {
    return Object.values(this.old.fields).some((each) => isSameField(each, field));
  }

  /** The place that a field has gone to. A subclass may always have had a member of the same name. */
  private moveOf(field: Field): string | undefined {
    const { before, after } = this.comparing;
    const known = placesOf(field, before, this.oldId).map((place) => place.join());
    const found = placesOf(field, after, this.id).find(
      (place) => place[0] === this.id || !known.includes(place.join()),
    );
    return found && `field ${found[1]}${found[0] === this.id ? '' : ` of ${found[0]}`}`;
  }

  private compareWith(subject: string, old: Field, now: Field, hasOldReaders: boolean): void {
    const { comparing, oldId, id } = this;
    const readers = { now: this.now, old: hasOldReaders ? this.old : undefined };
    if (!comparing.compareLayouts(subject, old, now, readers, NEW_NUMBER) || isLink(old)) return;
    if (!compareAbsence(subject, [oldId, old], [id, now], comparing)) return;
    const lost = [old.json ?? old.name, old.name].find(
      (name) => name !== now.name && name !== now.json,
    );
    if (comparing.countsNames && lost !== undefined) {
      comparing.report(
        subject,
        `old JSON may have the key "${lost}", which would be refused`,
        `Keep it in the option ${lost === old.json ? 'jsonName' : 'name'}`,
      );
    } else if (propertyOf(old) !== propertyOf(now)) {
      comparing.report(subject, `renamed to ${propertyOf(now)}`);
    }
  }

  private checkAdded(number: string, field: Field): void {
    const subject = subjectOf(this.id, field);
    const { before, report } = this.comparing;
    const earlier = lookUp(this.removed, number);
    delete this.removed[number];
    if (!earlier) {
      const isReserved = this.old.reserved?.some((range) => covers(range, number));
      if (!this.wasAmongFields(field) && !isReserved) report(subject, `added as field ${number}`);
      return;
    }
    if (!isSameField(earlier, field)) {
      const what = `reuses field ${number}, which was ${propertyOf(earlier)} (${show(earlier)}), so that member's old data would be read into it`;
      return report(subject, what, UNUSED_NUMBER);
    }
    // A lock of version 1 did not keep the classes and enums of a removed member.
    const forgotten = layoutsIn(earlier).find((part) =>
      part.class === undefined
        ? part.enum !== undefined && !lookUp(before.enums, part.enum)
        : !lookUp(before.classes, part.class),
    );
    if (forgotten) {
      const what = `is back at field ${number}, but the lock has no record of what ${show(forgotten)} was then, so old data may be misread`;
      return report(subject, what, 'Compare the two in version control');
    }
    report(subject, `is back at field ${number}`);
    this.compareWith(subject, earlier, field, false);
  }

  /** A number may have been given up before the first lock was made. */
  private checkReserved(): void {
    const { old, now } = this;
    for (const range of old.reserved ?? []) {
      const used = Object.keys(now.fields).filter((number) => covers(range, number));
      if (used.length === 0 && !now.reserved?.includes(range)) (now.reserved ??= []).push(range);
      for (const number of used.filter((each) => !lookUp(old.removed, each))) {
        const what = `uses field ${number}, which was reserved, so a removed member's old data may be read into it`;
        this.comparing.report(subjectOf(this.id, now.fields[number]), what, UNUSED_NUMBER);
      }
    }
  }

  /** With `unknownSubType`, a field that the class no longer knows decides which class is read. */
  private checkUnknownSubtypes(): void {
    const { old, now, id } = this;
    const { report } = this.comparing;
    for (const [number, field] of Object.entries(this.removed)) {
      if (isLink(field)) {
        if (!old.takesUnknownSubtypes || now.takesUnknownSubtypes) continue;
        const what = `no longer has an unknownSubType, so old data of the removed ${field.name} would be refused or lost`;
        report(id, what, 'Restore the option');
      } else if (now.takesUnknownSubtypes && !old.abstract && mayPassForSubtype(field)) {
        if (old.takesUnknownSubtypes && lookUp(old.removed, number)) continue;
        const what = `is removed, so an old ${id} that has it would read as its unknownSubType`;
        report(subjectOf(id, field), what, 'Keep the member');
      }
    }
  }

  /** Reading one member of a oneof clears the others. */
  private checkOneofs(): void {
    const { old, now } = this;
    // A number that another member reuses has been reported as such.
    const returned = Object.entries(old.removed ?? {}).filter(
      ([number, field]) => lookUp(now.fields, number) && isSameField(field, now.fields[number]),
    );
    const written = { ...Object.fromEntries(returned), ...old.fields };
    for (const [field, first] of newRivals(now.fields, written)) {
      const what = `now shares the oneof ${field.oneof} with ${propertyOf(first)}, so old data that has both would lose one`;
      this.comparing.report(subjectOf(this.id, field), what, 'Take one of them out of the oneof');
    }
  }
}
