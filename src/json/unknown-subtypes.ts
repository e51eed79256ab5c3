// A `"$type"` that the program does not know reads as the base's `unknownSubType` class. Its keys
// have no field numbers and so no bytes. They are kept as JSON, to be written as JSON again.
import { hasUnknownFields, keep, keptOf, refuseUnread } from '../compile/unknown-fields.js';
import { isPlainObject } from '../errors/describe.js';
import { setEntry } from '../plan/access.js';
import type { ClassPlan, LevelPlan } from '../plan/plan.js';
import { ENTRY, GROWING_SLOT, sizeOfObject } from '../wire/sizes.js';
import type { Budget } from './budget.js';
import { NumberText, type JsonRecord } from './tree.js';
import type { Stringifier } from './write/stringify.js';

/** The keys are kept as the unknown fields of this class, so that `copyWith` takes them along. */
class KeptKeys {}

/** For the class that stands for unknown subtypes, the level that names it. */
export function baseOfUnknown({ levels, type }: ClassPlan): LevelPlan | undefined {
  return levels.find(({ unknownSubType }) => unknownSubType === type);
}

export function keepKey(owner: object, key: string, json: unknown, budget: Budget): void {
  let kept = keptOf(owner, KeptKeys) as JsonRecord | undefined;
  if (!kept) keep(owner, KeptKeys, (kept = {}));
  budget.spend(ENTRY.record);
  setEntry(
    kept,
    key,
    copyOf(json, (number) => number, budget),
  );
}

/** Adds the kept keys to `json`. An instance that was read from bytes has `"$unknown"` instead. */
export function writeKeptKeys(
  plan: ClassPlan,
  owner: object,
  json: JsonRecord,
  stringifier: Stringifier | undefined,
): void {
  const kept = keptOf(owner, KeptKeys) as JsonRecord | undefined;
  if (!kept && !hasUnknownFields(owner, plan.type)) refuseUnread(plan.type);
  const writeNumber = ({ text }: NumberText): unknown => stringifier?.verbatim(text) ?? +text;
  for (const [key, value] of Object.entries(kept ?? {})) {
    setEntry(json, key, copyOf(value, writeNumber));
  }
}

function copyOf(json: unknown, convert: (number: NumberText) => unknown, budget?: Budget): unknown {
  if (json instanceof NumberText) return convert(json);
  if (Array.isArray(json)) {
    budget?.spend(sizeOfObject(3) + json.length * GROWING_SLOT);
    return json.map((item) => copyOf(item, convert, budget));
  }
  if (!isPlainObject(json)) return json;
  const keys = Object.keys(json);
  budget?.spend(sizeOfObject(4) + keys.length * ENTRY.record);
  const copy = {};
  for (const key of keys) setEntry(copy, key, copyOf(json[key], convert, budget));
  return copy;
}
