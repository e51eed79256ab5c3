import { isBuiltIn } from '../../errors/describe.js';
import { Fault, invalidValue, withinItem } from '../../errors/fault.js';
import { emptyCollection, holdsNull, type ListPlan, type ValuePlan } from '../../plan/plan.js';
import { isPackable } from '../../plan/values.js';
import type { ScalarCodec } from '../../types/codec.js';
import { asBytes, copyRange } from '../../wire/bytes.js';
import { countPacked } from '../../wire/count.js';
import type { Reader } from '../../wire/reader.js';
import { FIELD_ROOM, LENGTH, tagOf } from '../../wire/tags.js';
import { endLength, writeRaw, writeTag, type Write } from '../../wire/write.js';
import type { Field } from './field.js';
import { fromWire, toWire } from './surrogates.js';
import { copiesWhole, extendTypedArray, hasNaN, typedArrayStore } from './typed-arrays.js';

type Items = ArrayLike<unknown>;

/** A value without its tag, as it stands in a packed field. */
type Untagged = Pick<ScalarCodec, 'wireType' | 'write' | 'read'>;

export function refuseNull(value: unknown): never {
  const reason = `a collection cannot hold ${value}. Remove it, or set nullWrappedValue: true`;
  throw new Fault('INVALID_VALUE', reason);
}

export function listField(number: number, plan: ListPlan, item: Field): Field {
  const untagged = isPackable(plan.item) ? untaggedOf(plan.item) : undefined;
  return {
    write: listWriter(number, plan, item, untagged),
    wireTypes: item.wireTypes | (untagged ? 1 << LENGTH : 0),
    read: listReader(plan, item, untagged),
    empty: () => emptyCollection(plan),
    expected: item.expected,
  };
}

function untaggedOf(plan: ValuePlan): Untagged {
  if (plan.kind !== 'surrogate') return (plan as { codec: ScalarCodec }).codec;
  const { wireType, write, read } = untaggedOf(plan.wire);
  return {
    wireType,
    write: (writer, pos, value) => write(writer, pos, toWire(plan, value)),
    read: (reader) => fromWire(plan, read(reader), reader.pos),
  };
}

function itemsOf({ container }: ListPlan, value: unknown): Items {
  if (container === 'array') return Array.isArray(value) ? value : invalidValue('an Array', value);
  if (container === 'set') return isBuiltIn(value, Set) ? [...value] : invalidValue('a Set', value);
  return isBuiltIn(value, container)
    ? (value as Items)
    : invalidValue(`a ${container.name}`, value);
}

function listWriter(number: number, plan: ListPlan, item: Field, untagged?: Untagged): Write {
  const takesNull = holdsNull(plan.item);
  const isCopied = copiesWhole(plan);
  const packedTag = tagOf(number, LENGTH);
  const writePacked: Write = (writer, pos, value) => {
    writer.reserve(pos, FIELD_ROOM);
    return untagged!.write(writer, pos, value);
  };
  return (writer, pos, list) => {
    const items = itemsOf(plan, list);
    const packs = plan.packed && items.length !== (plan.packsAsProtobufNet ? 1 : 0);
    const write = packs ? writePacked : item.write;
    if (packs) pos = writeTag(writer, pos, packedTag) + 1;
    const start = pos;
    if (packs && isCopied && !hasNaN(items)) {
      return endLength(writer, start, writeRaw(writer, start, asBytes(items)));
    }
    let index = 0;
    try {
      for (; index < items.length; index++) {
        const value = items[index];
        if (value == null && !takesNull) refuseNull(value);
        pos = write(writer, pos, value);
      }
    } catch (error) {
      throw withinItem(error, index);
    }
    return packs ? endLength(writer, start, pos) : pos;
  };
}

function listReader(plan: ListPlan, item: Field, untagged?: Untagged): Field['read'] {
  // A message accounts for itself.
  const cost = plan.item.kind === 'message' || typeof plan.container === 'function' ? 0 : 1;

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
        for (index = count + (open?.(packedCount) ?? 0); reader.pos < reader.end; index++)
          add(untagged.read(reader), index);
        reader.end = outerEnd;
      } else {
        index = count;
        do {
          reader.claim(cost);
          add(item.read(reader, tag, undefined), index);
          index++;
        } while (reader.takeTag(tag));
      }
    } catch (error) {
      throw withinItem(error, index);
    }
  };

  const { container } = plan;
  if (container === 'array') {
    return (reader, tag, existing) => {
      const list = (existing ?? []) as unknown[];
      readRun(reader, tag, list.length, (value) => list.push(value));
      return list;
    };
  }
  if (container === 'set') {
    return (reader, tag, existing) => {
      const set = (existing ?? new Set()) as Set<unknown>;
      readRun(reader, tag, set.size, (value) => set.add(value));
      return set;
    };
  }
  const store = typedArrayStore(container);
  return (reader, tag, existing) => {
    let array = extendTypedArray(reader, container, existing, 0);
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
