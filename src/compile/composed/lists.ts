import { withinItem } from '../../errors/fault.js';
import { checkedCollection, collectionToRead, refuseNull } from '../../plan/collections.js';
import {
  holdsNull,
  isPackable,
  type ListPlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { fromWire } from '../../types/conversions.js';
import { smallOf } from '../../types/int64.js';
import { asBytes } from '../../wire/bytes.js';
import { LENGTH, MAX_NUMBER_SIZE, tagOf } from '../../wire/tags.js';
import { endLength, writeRaw, writeTag, writeVarint28, type Write } from '../../wire/write.js';
import type { Coding, Field } from './field.js';
import { listReader, type Untagged } from './list-reader.js';
import { copiesWhole, hasNaN } from './typed-arrays.js';

export function listField(number: number, plan: ListPlan, item: Field): Coding {
  const untagged = isPackable(plan.item) ? untaggedOf(plan.item) : undefined;
  return {
    write: listWriter(number, plan, item),
    read: listReader(plan, item, untagged),
    empty: (reader) => collectionToRead(reader, plan, undefined),
  };
}

/** Surrogates are never written packed, but another writer's packed field is read. */
export function untaggedOf(plan: ValuePlan): Untagged {
  if (plan.kind !== 'surrogate') return (plan as ScalarPlan).codec;
  const { wireType, read } = untaggedOf(plan.wire);
  return { wireType, read: (reader) => fromWire(plan, read(reader), reader.pos) };
}

function listWriter(number: number, plan: ListPlan, item: Field): Write {
  const takesNull = holdsNull(plan.item);
  const isCopied = copiesWhole(plan);
  const lengthTag = tagOf(number, LENGTH);
  const { primitive, write: writePacked } = (plan.item as Partial<ScalarPlan>).codec ?? {};
  const { message } = item;
  const isPlain = primitive === 'int32' || primitive === 'uint32';
  return (writer, pos, list) => {
    const checked = checkedCollection(plan, list) as unknown[];
    const items = plan.container === 'set' ? [...checked] : checked;
    const packs = plan.packed && items.length !== (plan.packsAsProtobufNet ? 1 : 0);
    const write = packs ? writePacked! : item.write;
    if (packs) pos = writeTag(writer, pos, lengthTag) + 1;
    const start = pos;
    if (packs && isCopied && !hasNaN(items)) {
      return endLength(writer, start, writeRaw(writer, start, asBytes(items)));
    }
    let index = 0;
    try {
      if (packs) writer.reserve(pos, (items.length + 1) * MAX_NUMBER_SIZE);
      for (const { view } = writer; index < items.length; index++) {
        const value = items[index];
        const small = !packs
          ? -1
          : primitive === 'bigint'
            ? smallOf(value)
            : isPlain && typeof value === 'number' && (value & 0xfffffff) === value
              ? value
              : -1;
        if (small >= 0) {
          pos = writeVarint28(view, pos, small | 0);
          continue;
        }
        if (value == null && !takesNull) refuseNull(value);
        if (message) {
          const bodyStart = writeTag(writer, pos, lengthTag) + 1;
          pos = endLength(writer, bodyStart, message.write(writer, bodyStart, value));
        } else {
          pos = write(writer, pos, value);
        }
      }
    } catch (error) {
      throw withinItem(error, index);
    }
    return packs ? endLength(writer, start, pos) : pos;
  };
}
