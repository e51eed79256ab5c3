// Whether one layout reads all that another wrote, short of the classes and enums that they name.
import { lookUp, type Layout } from './lock.js';
import { scalarFlaw, UNREADABLE, wireTypeOf } from './scalars.js';

export interface Reading {
  /** Whether the reader takes other wire types than its own, as protobuf-net does. */
  readonly isLenient: boolean;
  /** Is told of each two layouts that stand in one place, and may object. */
  meet(old: Layout, now: Layout): string | undefined;
}

/** A layout as a finding names it, such as `packed list of sint32`. */
export function show(layout: Layout): string {
  const { type, wire, as, group, packed, distinct, key, of, kinds } = layout;
  const name =
    layout.class ?? (layout.enum && `enum ${layout.enum}${type === 'int32' ? '' : ` (${type})`}`);
  return [
    packed && 'packed',
    name ?? (distinct ? 'set' : type),
    key && `from ${show(key)}`,
    of && `${key ? 'to' : 'of'} ${show(of)}`,
    kinds &&
      `{ ${Object.entries(kinds)
        .map(([number, kind]) => `${number}: ${show(kind)}`)
        .join(', ')} }`,
    wire && `(${wire})`,
    as && `as ${as}`,
    group && 'in a group',
  ]
    .filter(Boolean)
    .join(' ');
}

/** Whether a reader that does not know the field could take it for a subtype, as any with a length. */
export function mayPassForSubtype(layout: Layout): boolean {
  return layout.type === 'list'
    ? !!layout.packed || mayPassForSubtype(layout.of!)
    : !wireTypeOf(layout);
}

/** What would happen to old data, as the rest of a sentence. Undefined if nothing would. */
export function flawOf(old: Layout, now: Layout, reading: Reading): string | undefined {
  if (old.type === 'list' && now.type !== 'list') {
    return flawOf(old.of!, now, reading) ?? 'would lose all but one item';
  }
  if (now.type === 'list') return listFlaw(old, now, reading);
  if (old.group !== now.group && !reading.isLenient) return 'would be skipped';
  const isScalar = ({ type }: Layout): boolean =>
    !/^(message|subtype|map|wrapper|boxed)$/.test(type);
  if (isScalar(old) && isScalar(now)) {
    return scalarFlaw(old, now, reading.isLenient) ?? reading.meet(old, now);
  }
  if (old.type !== now.type) return UNREADABLE;
  const inner = (a: Layout | undefined, b: Layout | undefined): string | undefined => {
    if (!a) return undefined;
    if (!b) return `would be refused where it holds ${show(a)}`;
    // A zero is left out of a map entry or a wrapper, and a list would have no item for it.
    return b.type === 'list' && a.type !== 'list' ? 'would lose its zeros' : flawOf(a, b, reading);
  };
  const flaws = [
    reading.meet(old, now),
    inner(old.key, now.key),
    inner(old.of, now.of),
    ...Object.entries(old.kinds ?? {}).map(([number, kind]) =>
      inner(kind, lookUp(now.kinds, number)),
    ),
  ];
  return flaws.find(Boolean);
}

function listFlaw(old: Layout, now: Layout, reading: Reading): string | undefined {
  const isList = old.type === 'list';
  const [from, to] = [isList ? old.of! : old, now.of!];
  // What has a length is taken for packed items, and those have no wire types of their own.
  const mustMatch = old.packed || (wireTypeOf(to) && !wireTypeOf(from));
  if (mustMatch && wireTypeOf(from) !== wireTypeOf(to)) return UNREADABLE;
  const flaw = flawOf(from, to, reading);
  if (flaw) return flaw;
  if (!isList && old.type === 'wrapper') return 'would have null in place of a zero';
  const hasDuplicates = !old.distinct || (old.ofDates && to.as === 'ticks');
  if (isList && hasDuplicates && now.distinct && !now.ofDates) return 'would lose its duplicates';
  return isList ? undefined : reading.meet(old, now);
}
