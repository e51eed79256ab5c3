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
