// The lock file: what stored data depends on, as plain JSON. Users commit it, so a later release
// must read each version that an earlier one wrote.

export const LOCK_VERSION = 1;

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
  /** Whether a list keeps only one of equal items. */
  readonly distinct?: true;
  readonly key?: Layout;
  /** Of a list, a map or a wrapper. */
  readonly of?: Layout;
  /** Of a boxed value, by field number. */
  readonly kinds?: Table<Layout>;
}

/** A member, or the link to a subtype. */
export interface Field extends Layout {
  readonly name: string;
  /** Where it differs from `name`. */
  readonly property?: string;
  /** Where it differs from `name`. */
  readonly json?: string;
  /** What an absent field reads as. Without this or `initialized`, that is undefined or null. */
  readonly default?: string;
  /** An absent field keeps what the constructor gave it, which may differ from run to run. */
  readonly initialized?: true;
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
  readonly abstract?: true;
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

/** The keys of the classes from the root of a hierarchy down to one of them. */
export function chainOf(lock: Lock, id: string): string[] {
  const { base } = lock.classes[id];
  return base === undefined ? [id] : [...chainOf(lock, base), id];
}
