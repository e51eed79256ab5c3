// The lock file: what stored data depends on, as plain JSON. Users commit it, so a later release
// must read each version that an earlier one wrote.

export const LOCK_VERSION = 2;

export type Table<T> = Record<string, T>;

/** How one value is laid out, and which values it can hold. */
export interface Layout {
  /** A type's name such as `sint32` or `datetime`, or message, subtype, list, map, wrapper or boxed. */
  readonly type: string;
  /** The protobuf type that carries one of .NET's, such as `bcl.DateTime` or `string`. */
  readonly wire?: string;
  /** What sets the range or the precision: number, ticks, nanoseconds, or a narrow typed array. */
  readonly as?: string;
  /** A key of the lock's `enums`. */
  readonly enum?: string;
  /** A key of the lock's `classes`. */
  readonly class?: string;
  readonly group?: true;
  readonly packed?: true;
  /** Whether a list is a Set, which keeps only one of equal items. */
  readonly distinct?: true;
  /** Whether that Set holds Dates, of which no two are equal. Version 1 does not say. */
  readonly ofDates?: true;
  readonly key?: Layout;
  /** Of a list, a map or a wrapper. */
  readonly of?: Layout;
  /** Of a boxed value, by field number. */
  readonly kinds?: Table<Layout>;
}

/**
 * A value that a constructor gives a member. A scalar is text, and one that is not set is null. A
 * message is a table by field number, with the path to its class under `subtype`. Whatever differs
 * from one object or run to the next is `{ computed: true }`.
 */
export type Initial =
  null | true | string | readonly Initial[] | { readonly [key: string]: Initial };

/** What a member reads as where data lacks it. With none of these keys, that is undefined or null. */
export interface Absence {
  /** The value that reading gives it, whatever the constructor did. */
  default?: string;
  /** The value that the constructor gave it, which reading keeps. */
  initial?: Initial;
  /** Version 1 says only that there is such a value. */
  readonly initialized?: true;
}

/** A member, or the link to a subtype. */
export interface Field extends Layout, Absence {
  readonly name: string;
  /** Where it differs from `name`. */
  readonly property?: string;
  /** Where it differs from `name`. */
  readonly json?: string;
  /** The subclasses in which it reads as something else when absent, by path, such as `20.3`. */
  inSubtypes?: Table<Absence>;
  readonly mandatory?: true;
  /** What a generated class's `defaults` says that a field which is not set means, unless zero. */
  readonly implied?: string;
  readonly oneof?: string;
  /** The layouts that it has safely had before. Two safe steps need not make a safe change. */
  earlier?: Layout[];
}

export interface LockedClass {
  /** The name in `Any` and in JSON, where it differs from the class's key in the lock. */
  readonly name?: string;
  exported?: true;
  /** No contract reaches the class any more. It is kept for a removed member that may return. */
  readonly retired?: true;
  readonly abstract?: true;
  /** Whether it reads a subtype that it does not know as the class of `unknownSubType`. */
  readonly takesUnknownSubtypes?: true;
  /** Missing for protobuf-net's. */
  readonly dialect?: 'standard';
  readonly base?: string;
  /** The numbers of the option `reserved`, now or earlier, such as `4` or `10-19`. */
  reserved?: string[];
  /** By field number. */
  readonly fields: Table<Field>;
  /** The fields that stored data may still have, by number. */
  removed?: Table<Field>;
}

export interface LockedEnum {
  /** The enum has no name, and its key in the lock is that of the first member that holds it. */
  readonly unnamed?: true;
  /** As for a class. */
  readonly retired?: true;
  /** The number of each name. One that is no safe integer is text. */
  readonly values: Table<number | string>;
  /** The values that have another name in JSON. */
  readonly json?: Table<string>;
  /** The names that stored data may still mean, by number. */
  removed?: Table<string>;
}

/** A type as a whole message. */
export interface Root extends Layout {
  readonly dialect?: 'standard';
  earlier?: Layout[];
}

export interface LockedMethod {
  /** unary, serverStreaming, clientStreaming or duplexStreaming. */
  readonly kind: string;
  readonly request: Root;
  readonly response: Root;
}

export interface Lock {
  readonly version: number;
  readonly classes: Table<LockedClass>;
  readonly enums: Table<LockedEnum>;
  /** The exported types that are no classes, by the name of the export. */
  readonly types: Table<Root>;
  /** By path, such as `shop.Orders/Find`. */
  readonly methods: Table<LockedMethod>;
}

/** A class may be called `constructor`. */
export function lookUp<T>(table: Table<T> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

export function mapTable<T, U>(table: Table<T>, map: (value: T) => U): Table<U> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, map(value)]));
}

/** The layout alone, without the names of classes and enums, which a later lock may not have. */
export function bare(layout: Layout): Layout {
  const { type, wire, as, group, packed, distinct, key, of, kinds } = layout;
  const parts = {
    key: key && bare(key),
    of: of && bare(of),
    kinds: kinds && mapTable(kinds, bare),
  };
  return { type, wire, as, group, packed, distinct, ...parts };
}

export function isSameLayout(a: Layout, b: Layout): boolean {
  return JSON.stringify(bare(a)) === JSON.stringify(bare(b));
}

/** The layout and all that are inside it. */
export function layoutsIn(layout: Layout): Layout[] {
  const parts = [layout.key, layout.of, ...Object.values(layout.kinds ?? {})];
  return [layout, ...parts.flatMap((part) => (part ? layoutsIn(part) : []))];
}

/** Adds an entry under a name, which is numbered from its second use. Gives its key. */
export function claim<T>(map: Map<string, T>, name: string, value: T): string {
  let id = name;
  for (let count = 2; map.has(id); count++) id = `${name}#${count}`;
  map.set(id, value);
  return id;
}

/** Undoes the numbering of `claim`. */
export const withoutCount = (id: string): string => id.replace(/#\d+$/, '');

export const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number =>
  +(a > b) - +(a < b);

export const sortedTable = <T>(map: Map<string, T>): Table<T> =>
  Object.fromEntries([...map].sort(byKey));

export const propertyOf = ({ property, name }: Field): string => property ?? name;

export const isLink = ({ type }: Field): boolean => type === 'subtype';

/** The keys of the classes from the root of a hierarchy down to one of them. */
export function chainOf(lock: Lock, id: string): string[] {
  const { base } = lock.classes[id];
  return base === undefined ? [id] : [...chainOf(lock, base), id];
}

/** The field numbers that lead from the root of a hierarchy to a class. */
export function pathOf(lock: Lock, id: string): string[] {
  const { base } = lock.classes[id];
  if (base === undefined) return [];
  const { fields, removed } = lock.classes[base];
  const links = Object.entries({ ...removed, ...fields });
  return [
    ...pathOf(lock, base),
    links.find(([, link]) => isLink(link) && link.class === id)?.[0] ?? '',
  ];
}

/** A class and all below it, by the path from it, such as `20.3`. Its own path is empty. */
export function familyOf(lock: Lock, id: string): Map<string, string> {
  const family = new Map([['', id]]);
  // A Map's iterator also visits what is added on the way.
  for (const [path, base] of family) {
    for (const [number, link] of Object.entries(lock.classes[base].fields)) {
      if (isLink(link) && lock.classes[link.class!].base === base)
        family.set(path ? `${path}.${number}` : number, link.class!);
    }
  }
  return family;
}
