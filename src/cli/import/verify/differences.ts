import type { Notation } from './notation.js';

export interface Difference {
  /** Such as `.Lines[0].Price`. */
  readonly path: string;
  readonly expected: Notation;
  readonly found: Notation;
}

type Parts = Record<string, Notation>;

const isLeaf = (value: Notation): value is null | string | number =>
  value === null || typeof value !== 'object';

function isSameLeaf(found: Notation, expected: Notation): boolean {
  if (typeof found !== 'number') return found === expected;
  return typeof expected === 'string' && Object.is(found, Number(expected));
}

function isSameOutline(found: Notation, expected: Notation): boolean {
  if (isLeaf(found) || isLeaf(expected)) return isSameLeaf(found, expected);
  const outline = (value: object): string => `${(value as Parts).$type} ${Object.keys(value)}`;
  return outline(found) === outline(expected);
}

/**
 * Where a value is none of those that would be right. There are several, since protobuf-net does
 * not always read what it wrote: the first is the value written, the others its own readings.
 * Where those readings differ, as with a new Guid from a constructor, any value would be right.
 */
export function differences(
  found: Notation,
  [written, ...readings]: readonly Notation[],
  path = '',
): Difference[] {
  const isUnstable = readings.some((each) => isLeaf(each) && !isSameLeaf(each, readings[0]));
  if (isUnstable) return [];
  const fitting = [written, ...readings].filter((each) => isSameOutline(found, each));
  if (fitting.length === 0) return [{ path, expected: written, found }];
  if (isLeaf(found)) return [];
  return Object.entries(found).flatMap(([key, part]) => {
    const parts = fitting.map((each) => (each as Parts)[key]);
    if (key === '$set' || key === '$map') return unordered(part as Notation[], parts, path);
    return differences(part, parts, Array.isArray(found) ? `${path}[${key}]` : `${path}.${key}`);
  });
}

function unordered(items: Notation[], right: readonly Notation[], path: string): Difference[] {
  const inOrder = differences(items, right, path);
  const hasAllOf = (others: Notation[]): boolean =>
    others.length === items.length &&
    others.every((other) => items.some((item) => differences(item, [other]).length === 0));
  return inOrder.length > 0 && (right as Notation[][]).some(hasAllOf) ? [] : inOrder;
}
