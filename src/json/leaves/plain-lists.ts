import type { ValuePlan } from '../../plan/plan.js';

type Test = (items: readonly unknown[]) => boolean;

// A loop for each type: with one loop and a callback, the call costs several times the test.
const areStrings: Test = (items) => {
  for (let at = 0; at < items.length; at++) if (typeof items[at] !== 'string') return false;
  return true;
};

const areIntegersFrom = (least: number, items: readonly unknown[]): boolean => {
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (typeof item !== 'number' || !Object.is(item | 0, item) || item < least) return false;
  }
  return true;
};

const areFinite: Test = (items) => {
  for (let at = 0; at < items.length; at++) {
    if (!Number.isFinite(items[at]) || Object.is(items[at], -0)) return false;
  }
  return true;
};

/** Tells a list whose items are all valid and their own JSON, so that copying it converts it. */
export function plainListTest(item: ValuePlan): Test | undefined {
  if (item.kind !== 'scalar' || item.enum) return undefined;
  if (item.typeName === 'string') return areStrings;
  if (item.typeName === 'double') return areFinite;
  if (!item.typeName.endsWith('32')) return undefined;
  const least = item.codec.holds(-1) ? -(2 ** 31) : 0;
  return (items) => areIntegersFrom(least, items);
}
