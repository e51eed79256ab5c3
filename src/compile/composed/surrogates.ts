import { isMergeable, type SurrogatePlan } from '../../plan/plan.js';
import { fromWire, toWire } from '../../types/conversions.js';
import type { Reader } from '../../wire/reader.js';
import { sizeOfObject } from '../../wire/sizes.js';
import type { Body, CodecOf } from '../context.js';
import { ownCopy } from '../ownership.js';

/** Roughly how many steps it takes to convert the value. */
function weigh(root: unknown): number {
  let weight = 0;
  // A Set's iterator also visits what is added on the way, and a cycle only once.
  const objects = new Set([[root]] as object[]);
  for (const object of objects) {
    for (const part of Symbol.iterator in object ? (object as []) : Object.values(object)) {
      weight++;
      if (typeof part === 'string') weight += part.length >> 4;
      else if (ArrayBuffer.isView(part)) weight += part.byteLength >> 4;
      else if (typeof part === 'object' && part) objects.add(part);
    }
  }
  return weight;
}

/**
 * Each repeat of a surrogate's field converts all that came before it, both ways, which would take
 * quadratic time. So the work must stay in proportion to the input and to the largest value.
 */
function claimReconversion(reader: Reader, wire: unknown): void {
  const work = (reader.reconverted ??= { total: 0, largest: 0 });
  const weight = weigh(wire);
  work.largest = Math.max(work.largest, weight);
  if ((work.total += weight) > 4 * (work.largest + reader.limit) + reader.elementsLeft / 16) {
    reader.fail('MAX_ELEMENTS', "a surrogate's field repeats too often for the maxElements option");
  }
}

/** Serves a field and a body alike: the second argument of `read` is passed through. */
export function converting(plan: SurrogatePlan, wire: Body, codecOf: CodecOf): Body {
  const merges = isMergeable(plan);
  return {
    write: (writer, pos, value) => wire.write(writer, pos, toWire(plan, value)),
    read: (reader, tag, existing) => {
      const start = reader.pos;
      let existingWire = merges && existing != null ? toWire(plan, existing) : undefined;
      if (existingWire != null) {
        claimReconversion(reader, existingWire);
        if (!plan.isTuple) existingWire = ownCopy(reader, plan.wire, existingWire, codecOf);
      }
      // What the conversion builds is taken to be a small object more than what it is given.
      reader.spend(sizeOfObject(1));
      return fromWire(plan, wire.read(reader, tag, existingWire ?? undefined), start);
    },
  };
}
