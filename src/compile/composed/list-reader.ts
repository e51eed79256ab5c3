import { withinItem } from '../../errors/fault.js';
import { arrayToFill, collectionToRead } from '../../plan/collections.js';
import { sizeOfEntry } from '../../plan/footprint.js';
import type { ListPlan } from '../../plan/plan.js';
import type { ScalarCodec } from '../../types/codec.js';
import { bigintOf, bigintOfZigZag } from '../../types/int64.js';
import type { TypedArray } from '../../types/typed-arrays.js';
import { asBytes, copyRange } from '../../wire/bytes.js';
import { countPacked, countRun } from '../../wire/count.js';
import { takeTag, type Reader } from '../../wire/reader.js';
import { GROWING_SLOT, sizeOfGrowth, sizeOfSlots } from '../../wire/sizes.js';
import { LENGTH, NO_TAG } from '../../wire/tags.js';
import type { Field } from './field.js';
import { copiesWhole, extendTypedArray, typedArrayStore } from './typed-arrays.js';

/** A value without its tag, as it stands in a packed field. */
export type Untagged = Pick<ScalarCodec, 'wireType' | 'primitive' | 'read'>;

export function listReader(plan: ListPlan, item: Field, untagged?: Untagged): Field['read'] {
  // A message accounts for itself.
  const cost = plan.item.kind === 'message' || typeof plan.container === 'function' ? 0 : 1;
  const size = sizeOfEntry(plan) + (plan.container === 'array' ? GROWING_SLOT : 0);

  /** Reads one packed field, or a run of fields with the same tag. `count` items came before. */
  const readRun = (
    reader: Reader,
    tag: number,
    count: number,
    add: (value: unknown, index: number) => void,
    /** Makes room for a packed field, and says how many of its items it has read by itself. */
    open?: (count: number) => number,
  ): void => {
    let index = -1;
    try {
      if (untagged && (tag & 7) === LENGTH) {
        const outerEnd = reader.enter();
        const packedCount = countPacked(reader, untagged.wireType);
        reader.claim(packedCount * cost);
        reader.spend(packedCount * size);
        for (index = count + (open?.(packedCount) ?? 0); reader.pos < reader.end; index++)
          add(untagged.read(reader), index);
        reader.end = outerEnd;
      } else {
        index = count;
        do {
          reader.claim(cost);
          reader.spend(size);
          add(item.read(reader, tag, undefined), index);
          index++;
        } while (takeTag(reader, tag));
      }
    } catch (error) {
      throw withinItem(error, index);
    }
  };

  const { container } = plan;
  const { message } = item;
  if (container === 'array') {
    return (reader, tag, existing) => {
      const given = existing === undefined ? undefined : arrayToFill(existing);
      if (untagged && (tag & 7) === LENGTH) return readPackedArray(reader, given, untagged);
      // A list of the right length is faster to fill than a growing one, and a third of its size.
      const count =
        !given && (tag & 7) === LENGTH && tag < 2 ** 14 ? countRun(reader, reader.pos, tag) : 0;
      let index = given?.length ?? 0;
      reader.spend(count ? sizeOfSlots(count) : sizeOfGrowth(index));
      const list = given ?? Array<unknown>(count);
      try {
        do {
          reader.claim(cost);
          reader.spend(index < count ? size - GROWING_SLOT : size);
          if (message && (tag & 7) === LENGTH) {
            const outerEnd = reader.enter();
            list[index] = message.read(reader, NO_TAG, undefined);
            reader.end = outerEnd;
          } else {
            list[index] = item.read(reader, tag, undefined);
          }
          index++;
        } while (takeTag(reader, tag));
      } catch (error) {
        throw withinItem(error, index);
      }
      return list;
    };
  }
  if (container === 'set') {
    return (reader, tag, existing) => {
      const set = collectionToRead(reader, plan, existing) as Set<unknown>;
      readRun(reader, tag, set.size, (value) => set.add(value));
      return set;
    };
  }
  const store = typedArrayStore(container);
  return (reader, tag, existing) => {
    let array = collectionToRead(reader, plan, existing) as TypedArray;
    let length = array.length;
    const before = length;
    const grow = (count: number): unknown =>
      (array = extendTypedArray(reader, container, array, count));
    const open = (count: number): number => {
      grow(count);
      if (!copiesWhole(plan)) return 0;
      const size = container.BYTES_PER_ELEMENT;
      copyRange(
        reader.bytes,
        reader.advance(count * size),
        reader.pos,
        asBytes(array),
        before * size,
      );
      length += count;
      return count;
    };
    const add = (value: unknown, index: number): void => {
      // Items with a tag each do not say how many follow.
      if (index === array.length) grow(Math.max(index - before, 1));
      store(reader, array, index, value);
      length = index + 1;
    };
    readRun(reader, tag, before, add, open);
    if (length === array.length) return array;
    return before === 0 ? array.slice(0, length) : array.subarray(0, length);
  };
}

const FROM_SHORT_VARINT: Partial<Record<string, (bits: number) => unknown>> = {
  sint32: (bits) => (bits >> 1) ^ -(bits & 1),
  bigint: bigintOf,
  zigZagBigint: bigintOfZigZag,
};

/** Packed arrays are the bulk of many messages, so they get a loop of their own. */
function readPackedArray(
  reader: Reader,
  given: unknown[] | undefined,
  { wireType, primitive, read }: Untagged,
): unknown[] {
  const isPlain = primitive === 'int32' || primitive === 'uint32';
  const convert = FROM_SHORT_VARINT[primitive ?? ''];
  // For these types, a varint of one or two bytes needs no codec.
  const limit = isPlain || convert ? 128 : 0;
  const outerEnd = reader.enter();
  const count = countPacked(reader, wireType);
  reader.claim(count);
  let index = given?.length ?? 0;
  reader.spend(given ? sizeOfGrowth(index) + count * GROWING_SLOT : sizeOfSlots(count));
  const list = given ?? Array<unknown>(count);
  const { bytes, end } = reader;
  try {
    for (let { pos } = reader; pos < end; index++) {
      let value = bytes[pos++];
      if (value >= limit) {
        if (pos >= end || bytes[pos] >= limit) {
          reader.pos = pos - 1;
          list[index] = read(reader);
          pos = reader.pos;
          continue;
        }
        value = (value & 127) | (bytes[pos++] << 7);
      }
      list[index] = isPlain ? value : convert!(value);
    }
  } catch (error) {
    list.length = index;
    throw withinItem(error, index);
  }
  reader.pos = end;
  reader.end = outerEnd;
  return list;
}
