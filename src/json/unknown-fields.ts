// `"$unknown": { "Order": "EAI=" }`: the unknown fields of each level of a hierarchy, as base64.
import { addUnknownFields, hasUnknownFields, unknownFieldsOf } from '../compile/unknown-fields.js';
import { describe } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import type { ClassPlan, LevelPlan } from '../plan/plan.js';
import { accepts, wireTypesOf } from '../plan/wire-types.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { Budget } from './budget.js';
import { extensionsToJson } from './extensions.js';
import { fromBase64, toBase64 } from './leaves/base64.js';
import { UNKNOWN_KEY } from './names.js';
import { asRecord, invalidJson, type JsonRecord } from './tree.js';
import { baseOfUnknown } from './unknown-subtypes.js';
import type { WriteContext, Writing } from './write/context.js';

export const hasUnknown = (plan: ClassPlan, owner: object): boolean =>
  plan.levels.some(({ type }) => hasUnknownFields(owner, type));

/** Adds the listed extensions to `json`, and the other unknown fields if they are to be kept. */
export function writeUnknown(
  plan: ClassPlan,
  owner: object,
  json: JsonRecord,
  isKept: boolean,
  writing: Writing,
  context: WriteContext,
): void {
  let kept = json[UNKNOWN_KEY] as JsonRecord | undefined;
  for (const level of plan.levels) {
    let bytes = unknownFieldsOf(owner, level.type);
    if (bytes && writing.extensions) bytes = extensionsToJson(level, bytes, json, writing, context);
    if (isKept && bytes?.length) kept = { ...kept, [level.name]: toBase64(bytes) };
  }
  if (kept) json[UNKNOWN_KEY] = kept;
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
      // An unknown subtype is a field of its base's message.
      const holder = (level.type === plan.type && baseOfUnknown(plan)) || level;
      checkFields(holder, new Reader(bytes, 0, bytes.length, limits));
      addUnknownFields(budget, owner, level.type, bytes);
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
