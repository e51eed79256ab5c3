import type { ListPlan } from '../../plan/plan.js';
import type { TypedArray, TypedArrayClass } from '../../types/typed-arrays.js';
import { isLittleEndian } from '../../wire/bits.js';
import type { Reader } from '../../wire/reader.js';
import { SLOT } from '../../wire/sizes.js';
import { VARINT } from '../../wire/tags.js';

/** Whether every item that its codec reads fits. One of 8 or 16 bits has to check each. */
export function isWideTypedArray(container: ListPlan['container']): boolean {
  return typeof container === 'function' && container.BYTES_PER_ELEMENT >= 4;
}

/** Whether the packed field has the very bytes that the typed array has in memory. */
export function copiesWhole({ container, item, packed }: ListPlan): boolean {
  return (
    isLittleEndian &&
    isWideTypedArray(container) &&
    packed &&
    item.kind === 'scalar' &&
    item.codec.wireType !== VARINT
  );
}

/** A NaN has many bit patterns, of which the codec picks one. */
export function hasNaN(array: ArrayLike<unknown>): boolean {
  for (let index = 0; index < array.length; index++) if (array[index] !== array[index]) return true;
  return false;
}

/**
 * The array with room for `count` more items. One that arrives in many pieces gets spare room
 * behind it, or copying it for each piece would take quadratic time.
 */
export function extendTypedArray(
  reader: Reader,
  type: TypedArrayClass,
  array: TypedArray,
  count: number,
): TypedArray {
  if (array.length === 0) {
    reader.spend(count * type.BYTES_PER_ELEMENT + SLOT * 2);
    return new type(count);
  }
  if (count === 0) return array;
  const length = array.length + count;
  const ownBuffers = (reader.ownBuffers ??= new WeakSet());
  const isOwn = ownBuffers.has(array.buffer);
  let buffer = array.buffer;
  if (!isOwn || buffer.byteLength < length * type.BYTES_PER_ELEMENT) {
    const capacity = isOwn ? length * 2 : length;
    reader.spend(capacity * type.BYTES_PER_ELEMENT - (isOwn ? buffer.byteLength : 0));
    const larger = new type(capacity);
    larger.set(array);
    ownBuffers.add((buffer = larger.buffer));
  }
  return new type(buffer, 0, length);
}

/** Stores an item, refusing one that an array of 8 or 16 bits would wrap around. */
export function typedArrayStore(
  type: TypedArrayClass,
): (reader: Reader, array: TypedArray, index: number, value: unknown) => void {
  const isNarrow = !isWideTypedArray(type);
  return (reader, array, index, value) => {
    array[index] = value;
    if (isNarrow && array[index] !== value) {
      reader.fail('INVALID_VALUE', `${value} does not fit ${type.name}. Use a wider typed array`);
    }
  };
}
