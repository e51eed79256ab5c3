import { warn, type Streams } from '../command.js';
import type { Request } from './arguments.js';
import { currentLock } from './current-lock.js';
import { commonPart } from './initial-values.js';
import { lookUp, type Absence, type Field, type Lock } from './lock.js';
import { runAgain } from './second-run.js';

/**
 * The lock with only what every run has in common. An initializer may be the same in all objects of
 * one run, as today's date or a module's random id is, so a second process on another day must agree.
 */
export async function steadyLock(request: Request, streams: Streams): Promise<Lock> {
  const lock = await currentLock(request);
  const fields = Object.values(lock.classes).flatMap((each) => Object.values(each.fields));
  if (!fields.some((field) => field.initial !== undefined || field.inSubtypes)) return lock;
  const other = await runAgain(request);
  if (typeof other === 'string') {
    warn(
      streams,
      `an initializer that differs between runs may be taken for a constant, since a second run of the inputs failed: ${other}`,
    );
    return lock;
  }
  for (const [id, { fields }] of Object.entries(lock.classes)) {
    for (const [number, field] of Object.entries(fields)) {
      keepCommonParts(field, lookUp(other.classes, id)?.fields[number] ?? field);
    }
  }
  return lock;
}

function keepCommonParts(field: Field, other: Field): void {
  const keep = (absence: Absence, { initial = null }: Absence): void => {
    absence.initial = commonPart(absence.initial ?? null, initial) ?? undefined;
  };
  for (const [path, absence] of Object.entries(field.inSubtypes ?? {})) {
    keep(absence, other.inSubtypes?.[path] ?? other);
  }
  keep(field, other);
}
