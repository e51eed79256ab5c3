// The bytes of an Any inside another would be copied once for each Any around it. So a short random
// placeholder takes their place, and the outermost Any puts them all in.
import { propertyOf } from '../../contracts/declarations.js';
import { tooLarge } from '../../errors/fault.js';
import type { PlannedRoot, Snapshot } from '../../model/snapshot.js';
import { findProperty } from '../../plan/access.js';
import { membersOf, partsOf, type ClassPlan, type ValuePlan } from '../../plan/plan.js';
import { cached } from '../../types/cache.js';
import { readLatin1 } from '../../wire/read-string.js';
import { NO_LIMITS, type Limits } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import { skipField } from '../../wire/skip.js';
import { END_GROUP, START_GROUP } from '../../wire/tags.js';
import { Assembler } from '../assembler.js';
import { placeholderPrefix } from '../tree.js';
import { specialFormOf } from '../well-known.js';

/** Fewer bytes than this are copied sooner than a placeholder is found. */
const LONG = 1024;

export class NestedAnys {
  private readonly contents: Uint8Array[] = [];

  placeholderFor(content: Uint8Array): Uint8Array {
    if (content.length < LONG) return content;
    const text = placeholderPrefix() + (this.contents.push(content) - 1);
    return Uint8Array.from(text, (char) => char.charCodeAt(0));
  }

  /** The message with its placeholders replaced, and the lengths around them put right. */
  resolve(message: Uint8Array, { maxMessageSize }: Limits): Uint8Array {
    if (this.contents.length === 0) return message;
    const out = new Assembler();
    this.copy(message, out);
    if (out.size > maxMessageSize) tooLarge(out.size, maxMessageSize);
    return out.finish();
  }

  private copy(message: Uint8Array, out: Assembler): void {
    const prefix = placeholderPrefix();
    const text = readLatin1(message, 0, message.length);
    const reader = new Reader(message, 0, message.length, NO_LIMITS);
    let next = text.indexOf(prefix);
    const copyBody = (): void => {
      let from = reader.pos;
      if (from === next) {
        next = text.indexOf(prefix, reader.end);
        return this.copy(this.contents[+text.slice(from + prefix.length, reader.end)], out);
      }
      while (next >= 0 && next < reader.end) {
        const tag = reader.tag();
        // A group has no length to put right.
        if ((tag & 7) === START_GROUP || (tag & 7) === END_GROUP) continue;
        const { pos } = reader;
        skipField(reader, tag);
        if (reader.pos <= next) continue;
        out.raw(message.subarray(from, pos));
        from = reader.pos;
        reader.pos = pos;
        const [outerEnd, body] = [reader.enter(), out.open()];
        copyBody();
        out.close(body);
        reader.pos = from;
        reader.end = outerEnd;
      }
      out.raw(message.subarray(from, reader.end));
    };
    copyBody();
  }
}

const answers = new WeakMap<PlannedRoot, boolean>();

/** Whether a callback, a rule, an accessor or a surrogate is handed an Any, and so needs its real bytes. */
export function showsAnyToUser(root: PlannedRoot, { planner }: Snapshot): boolean {
  const hasAny = (value: ValuePlan): boolean =>
    [...planner.plansIn(value)].some((plan) => specialFormOf(plan) === 'Any');
  const converts = (value: ValuePlan): boolean =>
    value.kind === 'surrogate' && !value.isTuple ? hasAny(value) : partsOf(value).some(converts);
  const shows = (plan: ClassPlan): boolean =>
    membersOf(plan).some((member) => {
      const { value } = member;
      const isSeen =
        Object.keys(plan.callbacks).length > 0 ||
        plan.rules ||
        findProperty(plan.type.prototype, propertyOf(member))?.get;
      return isSeen ? specialFormOf(plan) === 'Any' || hasAny(value) : converts(value);
    });
  return cached(
    answers,
    root,
    () => converts(root.plan) || [...planner.plansIn(root.plan)].some(shows),
  );
}
