import type { Class } from '../../types/expressions.js';

type Atom = string | number | bigint | boolean | Date | ArrayBufferView;

/** The message that a member holds, alone or in collections. Those of a JSON value never end. */
export type Held<Value, Outer extends 0[] = []> = Outer['length'] extends 6
  ? never
  : Value extends null | undefined
    ? never
    : Value extends ReadonlyMap<unknown, infer Item>
      ? Held<Item, [0, ...Outer]>
      : Value extends readonly (infer Item)[] | ReadonlySet<infer Item>
        ? Held<Item, [0, ...Outer]>
        : string extends keyof Value
          ? Held<Value[string & keyof Value], [0, ...Outer]>
          : Value;

/** What `pick` takes of a `T`: `true` for a whole member, or a shape for the messages in it. */
export type PickShape<T> = {
  readonly [Key in keyof T as T[Key] extends CallableFunction ? never : Key]?:
    true | (Held<T[Key]> extends Atom ? never : PickShape<Held<T[Key]>>) | undefined;
} & {
  /** Picks of subtypes, whose members are then read too. Test a value with `instanceof`. */
  readonly $subtypes?: readonly Class[] | undefined;
};

/** A `T` with only the members of the shape. */
export type Picked<T, Shape> = Shape extends true
  ? T
  : T extends null | undefined
    ? T
    : T extends readonly (infer Item)[]
      ? Picked<Item, Shape>[]
      : T extends ReadonlyMap<infer Key, infer Value>
        ? Map<Key, Picked<Value, Shape>>
        : T extends ReadonlySet<infer Item>
          ? Set<Picked<Item, Shape>>
          : string extends keyof T
            ? Record<string, Picked<T[string & keyof T], Shape>>
            : { [Key in keyof T as Key & keyof Shape]: Picked<T[Key], Shape[Key & keyof Shape]> };

/** Makes a key that the class does not have a compile error, at any depth. */
export type OnlyMembers<T, Shape> = Shape extends true
  ? unknown
  : {
      readonly [Key in keyof Shape]: Key extends keyof T
        ? OnlyMembers<Held<T[Key]>, Shape[Key]>
        : Key extends '$subtypes'
          ? unknown
          : never;
    };

type ItemOf<List> =
  List extends ReadonlyMap<infer Key, infer Value>
    ? [Key, Value]
    : List extends object & Iterable<infer Item>
      ? Item
      : string extends keyof List
        ? [string, List[keyof List]]
        : never;

/** The types of the property `Key` in those listed classes that have it. */
type InSubtypes<Listed, Key> = Listed extends readonly (infer Type)[]
  ? Type extends Class<infer Instance>
    ? Key extends keyof Instance
      ? Instance[Key]
      : never
    : never
  : never;

/**
 * The items of the list at a path. A class's type does not know its subtypes, so this is `unknown`
 * where the path names a member of one that is not in `Listed`.
 */
export type ItemAt<T, Path extends string, Listed = undefined> = Path extends keyof T
  ? ItemOf<NonNullable<T[Path]>>
  : Path extends `${infer Key extends keyof T & string}.${infer Rest}`
    ? ItemAt<Held<T[Key]>, Rest, Listed>
    : Path extends `${infer Key}.${infer Rest}`
      ? [InSubtypes<Listed, Key>] extends [never]
        ? unknown
        : ItemAt<Held<InSubtypes<Listed, Key>>, Rest, Listed>
      : [InSubtypes<Listed, Path>] extends [never]
        ? unknown
        : ItemOf<NonNullable<InSubtypes<Listed, Path>>>;

type Scalar = string | number | bigint | boolean | Date | CallableFunction;

/** Whether a type is surely within `Kind`, which `any` and `never` are not. */
type Is<Value, Kind> = 0 extends 1 & Value
  ? false
  : [Value] extends [never]
    ? false
    : [Value] extends [Kind]
      ? true
      : false;

/**
 * Whether a path ends at a scalar, or leads through one. A name that `T` lacks may be a private
 * member or a subtype's, and a property that looks like a message may be a record.
 */
type MeetsScalar<T, Path> = Path extends keyof T
  ? Is<NonNullable<T[Path]>, Scalar>
  : Path extends `${infer Key extends keyof T & string}.${infer Rest}`
    ? Is<Held<T[Key]>, Scalar> extends true
      ? true
      : MeetsScalar<Held<T[Key]>, Rest>
    : false;

/** Whether each name in a path is in its class or a listed subtype, and the last is a collection. */
type FindsList<T, Path, Listed> = Path extends `${infer Key}.${infer Rest}`
  ? FindsList<Held<Key extends keyof T ? T[Key] : InSubtypes<Listed, Key>>, Rest, Listed>
  : [T] extends [never]
    ? false
    : [ItemOf<NonNullable<Path extends keyof T ? T[Path] : InSubtypes<Listed, Path>>>] extends [
          never,
        ]
      ? false
      : true;

type Verdict<T, Path, Listed> = Listed extends undefined
  ? Is<MeetsScalar<T, Path>, true> extends true
    ? 'wrong'
    : string
  : false extends FindsList<T, Path, Listed>
    ? 'wrong'
    : string;

/**
 * Makes a wrong path a compile error. This is a table, not a conditional type, so that a generic
 * caller compiles: while the verdict is open, TypeScript takes the entry for `string`.
 */
export type PathCheck<T, Path, Listed> = {
  [verdict: string]: unknown;
  wrong: { 'the path must lead to a list or a map': never };
}[Verdict<T, Path, Listed>];
