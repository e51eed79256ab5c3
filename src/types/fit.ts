// Every entry point's types lead here, so they compile under a target that declares no Map or bigint.
/// <reference lib="es2020" preserve="true" />
import type { ValueOf } from './expressions.js';

type Atom = string | number | bigint | boolean | Date | ArrayBufferView;

/** Whether a list is a tuple whose positions have different types. */
type IsMixed<List extends readonly unknown[], Item> = number extends List['length']
  ? false
  : Item[] extends List[0][]
    ? false
    : true;

/** What can be written as a `T`: a `T` itself, or plain data of its shape. */
export type Writable<T> = T extends Atom | null | undefined
  ? T
  : T extends readonly (infer Item)[]
    ? IsMixed<T, Item> extends true
      ? { readonly [Index in keyof T]: Writable<T[Index]> }
      : readonly Writable<Item>[]
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Key, Writable<Value>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Writable<Item>>
        : T | { readonly [Key in keyof T]?: Writable<T[Key]> | undefined };

/** Collections may be read-only, and may hold nulls under `nullWrappedValue`. */
type Loose<T> = T extends Atom
  ? T
  : T extends readonly (infer Item)[]
    ? number extends T['length']
      ? readonly (Loose<Item> | null | undefined)[]
      : { readonly [Index in keyof T]: Loose<T[Index]> | null | undefined }
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Key, Loose<Value> | null | undefined>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Loose<Item> | null | undefined>
        : string extends keyof T
          ? { readonly [key: string]: Loose<T[string & keyof T]> | null | undefined }
          : T;

type Kind<T> = T extends Atom ? 'atom' : T extends readonly unknown[] ? 'list' : 'object';

/** By structure alone, a number or a list would fit a class that has no members of its own. */
type Fits<Property, Value> = [Property] extends [never]
  ? true
  : [Kind<Property> & Kind<Value>] extends [never]
    ? false
    : [Property] extends [Loose<Value>]
      ? true
      : [Value] extends [Property]
        ? true
        : false;

/** Without `strictNullChecks`, `unknown` alone also extends a class of optional members. */
type IsUnknown<T> = [unknown, Atom] extends [T, T] ? true : false;

/** `unknown` where a property can hold the values of a type; otherwise a type that nothing has. */
export type MustFit<Property, Type> =
  IsUnknown<ValueOf<Type>> extends true
    ? unknown
    : true extends IsUnknown<Property> | Fits<NonNullable<Property>, NonNullable<ValueOf<Type>>>
      ? unknown
      : { 'the member type does not fit the property': ValueOf<Type> };
