type Whole = string | number | bigint | boolean | symbol | Date | ArrayBufferView;

/** What may be given for a property of type `T`: a `T`, with plain objects for its instances. */
export type InitValue<T> = T extends Whole | null | undefined
  ? T
  : T extends readonly (infer Item)[]
    ? number extends T['length']
      ? readonly InitValue<Item>[]
      : { readonly [Index in keyof T]: InitValue<T[Index]> }
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<InitValue<Key>, InitValue<Value>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<InitValue<Item>>
        : string extends keyof T
          ? { readonly [key: string]: InitValue<T[string & keyof T]> }
          : T | Init<T>;

/** Any of the properties of `T` but its methods, as `create` and `copyWith` take them. */
export type Init<T> = {
  readonly [Key in keyof T as T[Key] extends (...args: never) => unknown ? never : Key]?:
    InitValue<T[Key]> | undefined;
};
