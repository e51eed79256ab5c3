import { setEntry, type Properties } from '../../plan/access.js';
import {
  checkedCollection,
  collectionToRead,
  entryCost,
  refuseNull,
  refuseNullKey,
  withinEntry,
} from '../../plan/collections.js';
import { sizeOfEntry } from '../../plan/footprint.js';
import { takesNull, type MapPlan } from '../../plan/plan.js';
import { accepts, ownTag } from '../../plan/wire-types.js';
import type { Dialect } from '../../types/options.js';
import { takeTag, type Reader } from '../../wire/reader.js';
import { NO_TAG } from '../../wire/tags.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import type { Writer } from '../../wire/writer.js';
import { skipPart, type Coding, type Field } from './field.js';

/** Each entry is a message with the key at field 1 and the value at field 2. */
export function mapField(
  number: number,
  plan: MapPlan,
  keyField: Field,
  valueField: Field,
  dialect: Dialect,
): Coding {
  const readEntry = entryReader(plan, keyField, valueField, dialect);
  const cost = entryCost(plan);
  const size = sizeOfEntry(plan);
  return {
    write: mapWriter(number, plan, keyField, valueField),
    read: (reader, tag, existing) => {
      const map = collectionToRead(reader, plan, existing);
      do {
        reader.claim(cost);
        reader.spend(size);
        reader.body(tag, readEntry, map);
      } while (takeTag(reader, tag));
      return map;
    },
    empty: (reader) => collectionToRead(reader, plan, undefined),
  };
}

function mapWriter(number: number, plan: MapPlan, keyField: Field, valueField: Field): Write {
  const { group, isKeyOmitted, isValueOmitted } = plan;
  const tag = ownTag(number, plan);
  const writeEntry = (writer: Writer, pos: number, key: unknown, value: unknown): number => {
    const start = (pos = writeTag(writer, pos, tag) + (group ? 0 : 1));
    try {
      if (key == null) refuseNullKey(key);
      if (!isKeyOmitted?.(key)) pos = keyField.write(writer, pos, key);
      if (value != null || takesNull(plan.value)) {
        if (!isValueOmitted?.(value)) pos = valueField.write(writer, pos, value);
      } else if (plan.value.kind !== 'wrapper') {
        refuseNull(value);
      }
    } catch (error) {
      throw withinEntry(error, key);
    }
    return group ? writeTag(writer, pos, tag + 1) : endLength(writer, start, pos);
  };
  if (plan.container === 'record') {
    return (writer, pos, value) => {
      const record = checkedCollection(plan, value) as Properties;
      for (const key of Object.keys(record)) pos = writeEntry(writer, pos, key, record[key]);
      return pos;
    };
  }
  return (writer, pos, value) => {
    const map = checkedCollection(plan, value) as Map<unknown, unknown>;
    for (const entry of map) pos = writeEntry(writer, pos, entry[0], entry[1]);
    return pos;
  };
}

/** `key` and `value` are what the caller has read of the entry already. */
export function entryReader(
  plan: MapPlan,
  keyField: Field,
  valueField: Field,
  dialect: Dialect,
): (reader: Reader, endTag: number, map: unknown, key?: unknown, value?: unknown) => unknown {
  const isRecord = plan.container === 'record';
  return (reader, endTag, map, key, value) => {
    try {
      for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
        const number = tag >>> 3;
        const part = number === 1 ? keyField : number === 2 ? valueField : undefined;
        if (!part || !accepts(part.wireTypes, tag)) skipPart(reader, tag, part, dialect);
        else if (number === 1) key = keyField.read(reader, tag, key);
        else value = valueField.read(reader, tag, value ?? undefined);
      }
      key ??= keyField.empty(reader);
      if (value === undefined) value = valueField.empty(reader);
    } catch (error) {
      throw withinEntry(error, key);
    }
    if (isRecord) setEntry(map as object, key as string, value);
    else (map as Map<unknown, unknown>).set(key, value);
    return map;
  };
}
