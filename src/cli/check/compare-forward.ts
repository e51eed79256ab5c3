// What only old programs notice in a class. The types of its members are judged with those of roots.
import { newRivals, subjectOf } from './compare-classes.js';
import { READERS_FIRST, type Comparing } from './comparing.js';
import { mayPassForSubtype } from './layouts.js';
import { chainOf, isLink, layoutsIn, lookUp, propertyOf, type Lock } from './lock.js';

/** Reports what the old class could not read of all that the new one writes. */
export function compareForward(oldId: string, id: string, comparing: Comparing): void {
  const { before, after, report, countsNames } = comparing;
  const [old, now] = [before.classes[oldId], after.classes[id]];
  if (old.abstract && !now.abstract) {
    const what = 'is no longer abstract, so old programs would refuse new data of this very class';
    report(id, what, READERS_FIRST);
  }
  for (const [number, field] of Object.entries(now.fields)) {
    const [subject, known] = [subjectOf(id, field), lookUp(old.fields, number)];
    const key = field.json ?? field.name;
    if (isLink(field) && !known && refusesUnknownSubtypes(before, oldId)) {
      const what = `is new, and ${oldId} is abstract, so old programs would refuse its data`;
      report(
        subject,
        what,
        `First deploy the option unknownSubType on ${id}, or the subtype itself, to every reader`,
      );
    } else if (
      !known &&
      !isLink(field) &&
      old.takesUnknownSubtypes &&
      !old.abstract &&
      mayPassForSubtype(field)
    ) {
      const what = `is new, so old programs would read a ${id} that has it as their unknownSubType`;
      report(subject, what, READERS_FIRST);
    } else if (countsNames && isLink(field) && !known) {
      report(subject, 'is new, so old programs would refuse its $type in JSON', READERS_FIRST);
    } else if (countsNames && !isLink(field) && key !== known?.name && key !== known?.json) {
      const what = `new JSON may have the key "${key}", which old programs would refuse`;
      report(subject, what, `${READERS_FIRST}, or read with ignoreUnknownKeys`);
    }
  }
  for (const [number, field] of Object.entries(old.fields)) {
    const successor = lookUp(now.fields, number);
    if (!field.mandatory || successor?.mandatory) continue;
    const what = successor ? 'is no longer mandatory' : 'is removed and was mandatory';
    report(
      subjectOf(id, field),
      `${what}, so old programs would refuse new data that lacks it`,
      'Go on writing it until no reader demands it',
    );
  }
  for (const [field, first] of newRivals(old.fields, now.fields)) {
    const what = `no longer shares a oneof with ${propertyOf(first)}, so old programs would lose one where new data has both`;
    report(subjectOf(id, field), what, READERS_FIRST);
  }
}

/** An abstract class may borrow the `unknownSubType` of a base, unless something demands the class itself. */
function refusesUnknownSubtypes(lock: Lock, id: string): boolean {
  const { classes, types, methods } = lock;
  if (!classes[id].abstract) return false;
  const held = [
    ...Object.values(classes).flatMap(({ fields, retired }) =>
      retired ? [] : Object.values(fields),
    ),
    ...Object.values(types),
    ...Object.values(methods).flatMap(({ request, response }) => [request, response]),
  ].flatMap(layoutsIn);
  for (const each of chainOf(lock, id).reverse()) {
    if (classes[each].takesUnknownSubtypes) return false;
    if (held.some((layout) => layout.type === 'message' && layout.class === each)) break;
  }
  return true;
}
