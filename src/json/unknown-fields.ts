// `"$unknown": { "Order": "EAI=" }`: the unknown fields of each level of a hierarchy, as base64.
import { setUnknownFields, unknownFieldsOf } from '../compile/unknown-fields.js';
import { describe } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import type { ClassPlan, LevelPlan } from '../plan/plan.js';
import { accepts, wireTypesOf } from '../plan/wire-types.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { Budget } from './budget.js';
import { fromBase64, toBase64 } from './leaves/base64.js';
import { UNKNOWN_KEY } from './names.js';
import { asRecord, invalidJson, type JsonRecord } from './tree.js';

/** The bytes of memory for the property and the string that keep them. */
const KEPT_FIELDS = 72;

/** Undefined where the object has none. */
export function writeUnknown(plan: ClassPlan, owner: object): JsonRecord | undefined {
  let json: JsonRecord | undefined;
  for (const { type, name } of plan.levels) {
    const bytes = unknownFieldsOf(owner, type);
    if (bytes) json = { ...json, [name]: toBase64(bytes) };
  }
  return json;
}

export function readUnknown(
  plan: ClassPlan,
  owner: object,
  json: unknown,
  limits: Limits,
  budget: Budget,
): void {
  try {
    const record = asRecord(json);
    for (const name of Object.keys(record)) {
      const level =
        plan.levels.find((each) => each.name === name) ??
        invalidJson(`the name of ${plan.name} or of a base`, name);
      const bytes = fromBase64(record[name]);
      budget.spend(bytes.length + KEPT_FIELDS);
      checkFields(level, new Reader(bytes, 0, bytes.length, limits));
      setUnknownFields(owner, level.type, bytes);
    }
  } catch (error) {
    throw within(error, `.${UNKNOWN_KEY}`);
  }
}

/** The bytes get written back as they are, so they must be whole fields, and override no member. */
function checkFields({ members, subTypes, dialect, name }: LevelPlan, reader: Reader): void {
  for (let tag: number; (tag = reader.nextTag(NO_TAG)) !== NO_TAG; skipField(reader, tag)) {
    const hasNumber = ({ number }: { number: number }): boolean => number === tag >>> 3;
    const known = members.find(hasNumber)?.value ?? subTypes.find(hasNumber);
    if (known && (dialect !== 'standard' || accepts(wireTypesOf(known, dialect), tag))) {
      const reason = `it has field ${tag >>> 3}, which ${describe(name)} declares. Read the JSON with the contract that wrote it, and pass the message on as bytes`;
      throw new Fault('INVALID_VALUE', reason);
    }
  }
}
