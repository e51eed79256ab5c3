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
  if (typeof found === 'string' && typeof expected === 'number') return isSameLeaf(expected, found);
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

/**
 * Where C# has read something other than TypeScript sent. Nothing that protobuf-net does with its
 * own bytes excuses that, but a member that was unset is for C# to fill. Order is not compared.
 */
export function misreadings(found: Notation, sent: Notation, path = ''): Difference[] {
  if (!isSameOutline(found, sent)) return [{ path, expected: sent, found }];
  if (isLeaf(sent)) return [];
  if (!Array.isArray(sent)) {
    return Object.entries(sent).flatMap(([key, part]) => {
      const place = key.startsWith('$') ? path : `${path}.${key}`;
      return part === null ? [] : misreadings((found as Parts)[key], part, place);
    });
  }
  const items = found as Notation[];
  const inOrder = sent.flatMap((item, at) => misreadings(items[at], item, `${path}[${at}]`));
  const arrived = (item: Notation): boolean =>
    items.some((each) => misreadings(each, item).length === 0);
  return inOrder.length > 0 && sent.every(arrived) ? [] : inOrder;
}

/** Where a new TypeScript instance holds, and so sends, another value than a new one has in C#. */
export function overwrites(ours: Notation, theirs: Notation, path = ''): Difference[] {
  if (ours === null || theirs === null) return [];
  if (isLeaf(ours))
    return isSameLeaf(ours, theirs) ? [] : [{ path, expected: theirs, found: ours }];
  if (Array.isArray(ours) || !isSameOutline(ours, theirs)) return [];
  return Object.entries(ours).flatMap(([key, part]) =>
    overwrites(part, (theirs as Parts)[key], `${path}.${key}`),
  );
}

/** The value without the members that `omits` names, at any depth. */
export function without(value: Notation, omits: (type: string, key: string) => boolean): Notation {
  if (isLeaf(value)) return value;
  if (Array.isArray(value)) return value.map((item) => without(item, omits));
  const kept = Object.entries(value).filter(([key]) => !omits(value.$type as string, key));
  return Object.fromEntries(kept.map(([key, part]) => [key, without(part, omits)]));
}
