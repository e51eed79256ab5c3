import type { ValuePlan } from '../../plan/plan.js';
import { factsOf } from '../../schema/type-facts.js';
import { isUnicode } from '../../values/unicode.js';
import { leastOf } from './numbers.js';

/** Gives up, with undefined, at an item that is wrong or is not its own JSON. */
type Copy = (items: readonly unknown[]) => unknown[] | undefined;

// A loop for each type: with one loop and a callback, the call costs several times the test.
const copyStrings: Copy = (items) => {
  for (let at = 0; at < items.length; at++) if (typeof items[at] !== 'string') return undefined;
  return [...items];
};

const copyUnicode: Copy = (items) => {
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (typeof item !== 'string' || !isUnicode(item)) return undefined;
  }
  return [...items];
};

// Pushing gives the kind of array that V8 turns into text the fastest, but a long one is slow to grow.
const LONG_LIST = 256;

function copyIntegers(least: number, items: readonly unknown[]): unknown[] | undefined {
  const copy: number[] | undefined = items.length < LONG_LIST ? [] : undefined;
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (typeof item !== 'number' || !Object.is(item | 0, item) || item < least) return undefined;
    copy?.push(item | 0);
  }
  return copy ?? [...items];
}

const copyDoubles: Copy = (items) => {
  for (let at = 0; at < items.length; at++) {
    if (!Number.isFinite(items[at]) || Object.is(items[at], -0)) return undefined;
  }
  return [...items];
};

/** For the lists that a copy converts, in either direction. */
export function plainListCopier(item: ValuePlan, needsUnicode = false): Copy | undefined {
  if (item.kind !== 'scalar' || item.enum) return undefined;
  const form = factsOf(item).json;
  if (form === 'string') return needsUnicode ? copyUnicode : copyStrings;
  if (form === 'double') return copyDoubles;
  if (form !== 'int32') return undefined;
  const least = leastOf(item.codec);
  return (items) => copyIntegers(least, items);
}
