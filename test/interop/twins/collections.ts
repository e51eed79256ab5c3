import fc from 'fast-check';
import { mapOf, recordOf, setOf } from 'protocontract';
import { notate } from '../notation';
import { string } from './scalars';
import type { Twin } from './twin';

// The element types are only known at run time here.
const typeOf = (twin: Twin) => twin.type as 'int32';
const edgesOf = (twin: Twin) => Object.values(twin.examples);

const distinct = (twin: Twin) =>
  fc.uniqueArray(twin.arbitrary, { maxLength: 5, selector: (key) => JSON.stringify(notate(key)) });

const listOf = (item: Twin) => fc.array(item.arbitrary, { maxLength: 6 });

function collection<Item>(
  twin: Pick<Twin, 'csharp' | 'type' | 'variant'>,
  parts: Twin[],
  items: { arbitrary: fc.Arbitrary<Item[]>; edges: Item[] },
  create: (items: Item[]) => unknown,
): Twin {
  return {
    variant: parts.flatMap(({ variant }) => variant ?? []).join(', '),
    ...twin,
    arbitrary: items.arbitrary.map(create),
    examples: {
      empty: create([]),
      'one item': create(items.edges.slice(0, 1)),
      'edge values': create(items.edges),
    },
    needsV3: parts.some(({ needsV3 }) => needsV3),
  };
}

export const list = (item: Twin, csharp = `List<${item.csharp}>`) =>
  collection(
    { csharp, type: [typeOf(item)] },
    [item],
    { arbitrary: listOf(item), edges: edgesOf(item) },
    (items) => items,
  );

export const array = (item: Twin) => list(item, `${item.csharp}[]`);

export const typedArray = (item: Twin, type: { name: string; from(items: never[]): unknown }) =>
  collection(
    { csharp: `${item.csharp}[]`, type: type as never, variant: `as ${type.name}` },
    [item],
    { arbitrary: fc.array(item.arbitrary, { maxLength: 40, size: 'max' }), edges: edgesOf(item) },
    (items) => type.from(items as never[]),
  );

export const set = (item: Twin) =>
  collection(
    { csharp: `HashSet<${item.csharp}>`, type: setOf(typeOf(item)) },
    [item],
    { arbitrary: distinct(item), edges: edgesOf(item) },
    (items) => new Set(items),
  );

function entries(key: Twin, value: Twin) {
  const pair = (keys: unknown[], values: unknown[]) =>
    keys.map((item, index) => [item, values[index % values.length]] as [unknown, unknown]);
  const values = fc.array(value.arbitrary, { minLength: 1, maxLength: 5 });
  return {
    arbitrary: fc.tuple(distinct(key), values).map(([keys, items]) => pair(keys, items)),
    edges: pair(edgesOf(key), edgesOf(value)),
  };
}

export const map = (key: Twin, value: Twin) =>
  collection(
    {
      csharp: `Dictionary<${key.csharp}, ${value.csharp}>`,
      type: mapOf(typeOf(key), typeOf(value)),
    },
    [key, value],
    entries(key, value),
    (pairs) => new Map(pairs),
  );

const recordKey = { ...string, examples: { empty: '', a: 'a', index: '7', proto: '__proto__' } };

export const record = (value: Twin) =>
  collection(
    {
      csharp: `Dictionary<string, ${value.csharp}>`,
      type: recordOf(typeOf(value)),
      variant: 'as record',
    },
    [value],
    entries(recordKey, value),
    (pairs) => Object.fromEntries(pairs),
  );
