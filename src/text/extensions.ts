// The fields that the `extensions` option adds to a message. On the wire they are unknown fields.
import { within } from '../errors/fault.js';
import type { ClassPlan } from '../plan/plan.js';
import { contractMessage } from '../schema/fields.js';
import { cached } from '../types/cache.js';
import { writeExtension } from '../values/extensions/extension.js';
import type { ExtensionList, ListedExtension } from '../values/extensions/listed.js';
import type { Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import { isTagOf, spellField, type TextField, type TextMessage } from './spelling.js';

const fields = new WeakMap<ListedExtension, TextField>();

function fieldOf(extension: ListedExtension, { snapshot: { planner } }: ExtensionList): TextField {
  return cached(fields, extension, () => {
    const { level, member, key } = extension;
    const message = contractMessage(planner.planClass(level.type), planner);
    return spellField(message.fieldFor(member), key);
  });
}

/** The field for a name in brackets. */
export function extensionCalled(
  name: string,
  { plan }: TextMessage,
  list: ExtensionList | undefined,
): TextField | undefined {
  const extension = plan && list?.find(plan.type, name);
  return extension && fieldOf(extension, list!);
}

/** One extension that a message has, with all its tags. */
export interface ExtensionBytes {
  readonly field: TextField;
  readonly bytes: Uint8Array;
}

/**
 * Reads to the end of a message, and gives its listed extensions by number. Their bytes came from
 * another writer, so each is read and written again: text has no way to merge two occurrences.
 */
export function extensionsIn(
  reader: Reader,
  endTag: number,
  plan: ClassPlan,
  list: ExtensionList,
): Map<number, ExtensionBytes> {
  const declared = contractMessage(plan, list.snapshot.planner).byNumber;
  const values = new Map<ListedExtension, unknown>();
  for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
    const extension = declared.has(tag >>> 3) ? undefined : list.find(plan.type, tag >>> 3);
    if (!extension || !isTagOf(fieldOf(extension, list), tag)) {
      skipField(reader, tag);
      continue;
    }
    try {
      values.set(extension, extension.field.read(reader, tag, values.get(extension) ?? undefined));
    } catch (error) {
      throw within(error, `.${extension.key}`);
    }
  }
  return new Map(
    [...values].map(([extension, value]) => [
      extension.member.number,
      { field: fieldOf(extension, list), bytes: writeExtension(extension, value) },
    ]),
  );
}
