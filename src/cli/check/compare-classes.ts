import type { Comparing } from './comparing.js';
import {
  chainOf,
  lookUp,
  layoutsIn,
  type Field,
  type Lock,
  type LockedClass,
  type Table,
} from './lock.js';
import { show } from './layouts.js';

const NEW_NUMBER = 'Restore its type, and add a member with a new number for the new one';

const UNUSED_NUMBER = 'Give it a number that was never used';

const propertyOf = ({ property, name }: Field): string => property ?? name;
const isLink = ({ type }: Field): boolean => type === 'subtype';
const isSameField = (a: Field, b: Field): boolean =>
  isLink(a) === isLink(b) && (a.name === b.name || propertyOf(a) === propertyOf(b));
const subjectOf = (id: string, field: Field): string =>
  isLink(field) ? `the subtype ${field.name} of ${id}` : `${id}.${propertyOf(field)}`;

/** Where a field stands in a class and its kin: a member in its bases or subtypes, a subtype anywhere. */
function placesOf(field: Field, lock: Lock, id: string): (readonly [id: string, number: string])[] {
  const chain = chainOf(lock, id);
  const family = new Set([isLink(field) ? chain[0] : id]);
  for (const each of family) {
    for (const link of Object.values(lock.classes[each].fields).filter(isLink))
      family.add(link.class!);
  }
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

function absenceOf(field: Field): string {
  if (field.default === undefined) return field.initialized ? 'its initializer' : 'not set';
  if (field.default === '') return 'empty';
  return field.type === 'string' ? JSON.stringify(field.default) : field.default;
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
    const { report, countsNames } = this.comparing;
    const [oldName, name] = [old.name ?? oldId, now.name ?? id];
    if (oldName !== name && countsNames) {
      report(
        oldId,
        `is now named ${name}, so old data in an Any or with a $type would be refused`,
        `Keep ${oldName} in the options name and package`,
      );
    } else if (oldName !== name && this.comparing.isSuccessor('classes', oldId, id)) {
      report(oldId, `renamed to ${name}`);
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
      if (!lookUp(old.fields, number)) this.checkAdded(number, field);
    }
    this.checkOneofs();
    this.checkReserved();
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
      this.compareWith(subject, field, successor);
    } else if (isLink(field)) {
      report(
        subject,
        `is gone from field ${number}, so its old data would read as ${this.id}, without its own members`,
        `Include it at ${number} again`,
      );
    } else if (!this.comparing.isSuccessor('classes', this.oldId, this.id)) {
      report(
        subjectOf(this.oldId, field),
        `would be lost, since ${this.id} now reads the data of ${this.oldId} and has no field ${number}`,
        `Keep ${this.oldId} where it was, or add that member to ${this.id}`,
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

  private compareWith(subject: string, old: Field, now: Field): void {
    const { comparing } = this;
    const isLenient = this.now.dialect === undefined;
    if (!comparing.compareLayouts(subject, old, now, isLenient, NEW_NUMBER) || isLink(old)) return;
    // A value that is not set is in no list, and one that has an initializer is always written.
    const becomesList = now.type === 'list' && old.type !== 'list';
    const isKept =
      old.default === undefined
        ? becomesList || old.initialized || (now.default === undefined && !now.initialized)
        : old.default === now.default && !becomesList;
    if (!isKept) {
      const fix = becomesList
        ? NEW_NUMBER
        : 'Restore its defaultValue, optional or initializer, or add a member with a new number';
      const reading = becomesList ? 'an empty list' : absenceOf(now);
      const what = `old data leaves it out when it is ${absenceOf(old)}, and that would now read as ${reading}`;
      return comparing.report(subject, what, fix);
    }
    if (old.implied !== now.implied && !becomesList) {
      const what = `meant ${old.implied ?? 'zero'} where old data leaves it out, and would now mean ${now.implied ?? 'zero'}`;
      return comparing.report(subject, what, 'Restore its default in the schema');
    }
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
    const earlier = lookUp(this.removed, number);
    delete this.removed[number];
    if (!earlier) {
      if (!this.wasAmongFields(field) && !this.old.reserved?.some((range) => covers(range, number)))
        this.comparing.report(subject, `added as field ${number}`);
      return;
    }
    // The lock no longer has the classes and enums of a removed member.
    const isKnown = layoutsIn(earlier).every(
      (layout) => (layout.class ?? layout.enum) === undefined,
    );
    if (isKnown && isSameField(earlier, field)) return this.compareWith(subject, earlier, field);
    const what = `reuses field ${number}, which was ${propertyOf(earlier)} (${show(earlier)}), so that member's old data would be read into it`;
    this.comparing.report(subject, what, UNUSED_NUMBER);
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

  /** Reading one member of a oneof clears the others. */
  private checkOneofs(): void {
    const firsts = new Map<string, Field>();
    for (const [number, field] of Object.entries(this.now.fields)) {
      const old = lookUp(this.old.fields, number) ?? lookUp(this.old.removed, number);
      if (!old || field.oneof === undefined) continue;
      const first = firsts.get(field.oneof);
      if (!first) firsts.set(field.oneof, old);
      else if (old.oneof === undefined || old.oneof !== first.oneof) {
        const what = `now shares the oneof ${field.oneof} with ${propertyOf(first)}, so old data that has both would lose one`;
        this.comparing.report(subjectOf(this.id, field), what, 'Take one of them out of the oneof');
      }
    }
  }
}
