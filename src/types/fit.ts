import type { ValueOf } from './expressions.js';

type Atom = string | number | bigint | boolean | Date | ArrayBufferView;

/** What can be written as a `T`: a `T` itself, or plain data of its shape. */
export type Writable<T> = T extends Atom | null | undefined
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Writable<Item>[]
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Key, Writable<Value>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Writable<Item>>
        : T | { readonly [Key in keyof T]?: Writable<T[Key]> };

/** Collections may be read-only, and may hold nulls under `nullWrappedValue`. */
type Loose<T> = T extends Atom
  ? T
  : T extends readonly (infer Item)[]
    ? readonly (Loose<Item> | null | undefined)[]
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Key, Loose<Value> | null | undefined>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Loose<Item> | null | undefined>
        : string extends keyof T
          ? { readonly [key: string]: Loose<T[string & keyof T]> | null | undefined }
          : T;

/** `unknown` where a property can hold the values of a type; otherwise a type that nothing has. */
export type MustFit<Property, Type> = [NonNullable<Property>] extends [Loose<ValueOf<Type>>]
  ? unknown
  : [ValueOf<Type>] extends [Property]
    ? unknown
    : { 'the member type does not fit the property': ValueOf<Type> };
