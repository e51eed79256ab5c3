// `"$unknown": { "Order": "EAI=" }`: the unknown fields of each level of a hierarchy, as base64.
import { setUnknownFields, unknownFieldsOf } from '../compile/unknown-fields.js';
import { describe } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import type { ClassPlan, LevelPlan } from '../plan/plan.js';
import { accepts, wireTypesOf } from '../plan/wire-types.js';
import { Reader, type Limits } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import { fromBase64, toBase64 } from './leaves/base64.js';
import { UNKNOWN_KEY } from './names.js';
import { asRecord, invalidJson, type JsonRecord } from './tree.js';

/** Undefined where the object has none. */
export function writeUnknown(plan: ClassPlan, owner: object): JsonRecord | undefined {
  let json: JsonRecord | undefined;
  for (const { type, name } of plan.levels) {
    const bytes = unknownFieldsOf(owner, type);
    if (bytes) json = { ...json, [name]: toBase64(bytes) };
  }
  return json;
}

export function readUnknown(plan: ClassPlan, owner: object, json: unknown, limits: Limits): void {
  try {
    for (const [name, text] of Object.entries(asRecord(json))) {
      const level =
        plan.levels.find((each) => each.name === name) ??
        invalidJson(`the name of ${plan.name} or of a base`, name);
      const bytes = fromBase64(text);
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
