import { describe } from '../errors/describe.js';
import { Fault, invalidValue } from '../errors/fault.js';
import type { Reader, ReadBody } from '../wire/reader.js';
import type { Write } from '../wire/write.js';
import type { Conversion } from './expressions.js';

interface Converted {
  readonly conversion: Conversion<unknown, unknown>;
}

interface Coder {
  readonly write: Write;
  readonly read: ReadBody;
}

// A conversion that throws has refused the value, so its error gets a path like any other refusal.
function refusal(name: string, cause: unknown, offset?: number): Fault {
  if (cause instanceof Fault) return cause;
  const reason = (cause as Error | undefined)?.message ?? describe(cause);
  return new Fault('INVALID_VALUE', `the surrogate's ${name} threw: ${reason}`, offset, { cause });
}

export function toWire({ conversion }: Converted, value: unknown): unknown {
  if (value === undefined || (value === null && !conversion.takesNull))
    invalidValue('a value for the surrogate', value);
  try {
    return conversion.toWire(value);
  } catch (error) {
    throw refusal('toWire', error);
  }
}

export function fromWire({ conversion }: Converted, wire: unknown, offset: number): unknown {
  try {
    return conversion.fromWire(wire);
  } catch (error) {
    throw refusal('fromWire', error, offset);
  }
}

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
export function converting(plan: Converted, wire: Coder, merges: boolean): Coder {
  return {
    write: (writer, pos, value) => wire.write(writer, pos, toWire(plan, value)),
    read: (reader, tag, existing) => {
      const start = reader.pos;
      const existingWire = merges && existing != null ? toWire(plan, existing) : undefined;
      if (existingWire != null) claimReconversion(reader, existingWire);
      return fromWire(plan, wire.read(reader, tag, existingWire ?? undefined), start);
    },
  };
}

function flawOf(conversion: Converted['conversion'], isCollection: boolean): string | false {
  if (typeof conversion?.toWire !== 'function' || typeof conversion.fromWire !== 'function') {
    return 'a surrogate needs the functions toWire and fromWire';
  }
  return isCollection && 'a surrogate cannot be a collection. Put that in a contract';
}

/** It comes with `surrogate()`, so that a bundle with no surrogate is without it. */
export const CONVERTER = { converting, fromWire, flawOf };
