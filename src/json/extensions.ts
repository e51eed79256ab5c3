// `"[shop.tax]": 7`: an extension that is no member, and so is kept among the unknown fields.
import { addUnknownFields } from '../compile/unknown-fields.js';
import { within } from '../errors/fault.js';
import type { LevelPlan, MemberPlan } from '../plan/plan.js';
import { accepts } from '../plan/wire-types.js';
import { writeExtension } from '../values/extensions/extension.js';
import type { ListedExtension } from '../values/extensions/listed.js';
import { allocate, copyRange } from '../wire/bytes.js';
import { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import { onPacked } from './any.js';
import { SKIPPED } from './leaves/enums.js';
import type { ReadContext, Reading } from './read/context.js';
import type { JsonRecord } from './tree.js';
import { isNullAValue } from './well-known.js';
import type { WriteContext, Writing } from './write/context.js';

export function extensionFromJson(
  extension: ListedExtension,
  owner: object,
  json: unknown,
  reading: Reading,
  context: ReadContext,
): void {
  const { member, level, key } = extension;
  const takesNull = member.writesNull || isNullAValue(member.value, context.snapshot.planner);
  if (json === undefined || (json === null && !takesNull)) return;
  const { budget, nestedAnys } = reading;
  const { spent } = budget;
  try {
    // The user's code may look at the extension, so an Any in it gets its real bytes at once.
    reading.nestedAnys = undefined;
    const value = context.readerOf(member.value, level.dialect)(json, reading);
    reading.nestedAnys = nestedAnys;
    if (value === SKIPPED || isEmptyList(value, member)) return;
    extension.judge?.enforce(value);
    const bytes = onPacked(() => writeExtension(extension, value), 'the extension');
    // The value is dropped, and only its bytes are kept.
    budget.spent = spent;
    addUnknownFields(budget, owner, level.type, bytes);
  } catch (error) {
    throw within(error, key);
  }
}

const isEmptyList = (value: unknown, member: MemberPlan): boolean =>
  member.value.kind === 'list' && (value as unknown[]).length === 0;

/** Adds the listed extensions among a level's unknown fields to `json`, and gives the other fields. */
export function extensionsToJson(
  level: LevelPlan,
  bytes: Uint8Array,
  json: JsonRecord,
  writing: Writing,
  context: WriteContext,
): Uint8Array {
  const { unpacked, limits } = writing;
  const values = new Map<ListedExtension, unknown>();
  const others = allocate(bytes.length);
  let size = 0;
  const reader = new Reader(bytes, 0, bytes.length, limits);
  let key = '';
  try {
    // An extension inside another is a second copy of its bytes, so all the open ones count.
    reader.spend(unpacked ?? 0);
    for (let start = 0, tag; (tag = reader.nextTag(NO_TAG)) !== NO_TAG; start = reader.pos) {
      const extension = writing.extensions!.find(level.type, tag >>> 3);
      if (extension && accepts(extension.field.wireTypes, tag)) {
        key = extension.key;
        values.set(extension, extension.field.read(reader, tag, values.get(extension)));
      } else {
        skipField(reader, tag);
        copyRange(bytes, start, reader.pos, others, size);
        size += reader.pos - start;
      }
    }
    writing.unpacked = reader.spent;
    for (const [extension, value] of values) {
      key = extension.key;
      if (isEmptyList(value, extension.member)) continue;
      json[key] = context.writerOf(extension.member.value, level.dialect)(value, writing);
    }
    writing.unpacked = unpacked;
  } catch (error) {
    throw within(error, key);
  }
  return others.subarray(0, size);
}
