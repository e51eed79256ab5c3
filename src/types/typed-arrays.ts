/** A typed array, seen as a list whose items the item codec checks. */
export type TypedArray = ArrayBufferView & {
  readonly length: number;
  [index: number]: unknown;
  set(items: ArrayLike<unknown>, offset?: number): void;
  slice(start: number, end: number): TypedArray;
  subarray(start: number, end: number): TypedArray;
};

export interface TypedArrayClass {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, offset: number, length: number): TypedArray;
  readonly prototype: TypedArray;
  readonly BYTES_PER_ELEMENT: number;
}

const ITEM_TYPES = new Map([
  ['Int8Array', 'int32'],
  ['Int16Array', 'int32'],
  ['Int32Array', 'int32'],
  ['Uint8ClampedArray', 'uint32'],
  ['Uint16Array', 'uint32'],
  ['Uint32Array', 'uint32'],
  ['BigInt64Array', 'int64'],
  ['BigUint64Array', 'uint64'],
  ['Float32Array', 'float'],
  ['Float64Array', 'double'],
]);

/** The type of the items, if the class is a typed array that stands for a repeated number. */
export function typedArrayItem(type: { name: string }): string | undefined {
  return 'BYTES_PER_ELEMENT' in type ? ITEM_TYPES.get(type.name) : undefined;
}
