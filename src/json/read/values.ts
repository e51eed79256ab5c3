import { typedArrayStore } from '../../compile/composed/typed-arrays.js';
import { within, withinItem } from '../../errors/fault.js';
import { setEntry } from '../../plan/access.js';
import { collectionToFill, entryCost, refuseNull, withinEntry } from '../../plan/collections.js';
import { sizeOfEntry } from '../../plan/footprint.js';
import {
  holdsNull,
  type BoxedPlan,
  type ListPlan,
  type MapPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { fromWire } from '../../types/conversions.js';
import type { Dialect } from '../../types/options.js';
import type { TypedArray } from '../../types/typed-arrays.js';
import { NO_LIMITS } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import {
  ARRAY_BUFFER,
  BIGINT,
  DATE,
  GROWING_SLOT,
  sizeOf,
  sizeOfBytes,
  sizeOfGrowth,
  sizeOfText,
  VIEW,
} from '../../wire/sizes.js';
import { SKIPPED } from '../leaves/enums.js';
import type { LeafOptions } from '../leaves/forms.js';
import { leafOf } from '../leaves/leaf.js';
import { plainListCopier } from '../leaves/plain-lists.js';
import { isTextKey, keyFromText } from '../map-keys.js';
import { kindNamesOf } from '../names.js';
import { asArray, asRecord, invalidJson, keysInOrder } from '../tree.js';
import { isNullAValue } from '../well-known.js';
import { messageReader } from './classes.js';
import { claim, type ReadContext, type Reading, type ReadJson } from './context.js';

/** For the checks of the binary format, which raise their faults through a reader. */
const NO_BYTES = /* @__PURE__ */ new Reader(new Uint8Array(0), 0, 0, NO_LIMITS);

const leafOptions = (dialect: Dialect, { ignoreUnknownFields }: ReadContext): LeafOptions => ({
  isDotNet: dialect !== 'standard',
  ignoreUnknownFields,
});

export function valueReader(plan: ValuePlan, dialect: Dialect, context: ReadContext): ReadJson {
  switch (plan.kind) {
    case 'scalar':
    case 'builtIn':
      return counted(plan, leafOf(plan, leafOptions(dialect, context)).fromJson);
    case 'message':
      return messageReader(plan, context);
    case 'surrogate': {
      const read = valueReader(plan.wire, dialect, context);
      return (json, reading) => {
        const wire = read(json, reading);
        if (plan.isTuple) reading.budget.spend(sizeOf([]));
        return wire === SKIPPED ? wire : fromWire(plan, wire, -1);
      };
    }
    case 'wrapper': {
      const read = valueReader(plan.inner, dialect, context);
      return (json, reading, existing) => (json === null ? null : read(json, reading, existing));
    }
    case 'boxed':
      return boxedReader(plan, dialect, context);
    case 'list':
      return listReader(plan, dialect, context);
    case 'map':
      return mapReader(plan, dialect, context);
  }
}

/** Adds what a leaf builds to the budget. A string is the JSON's own, and a number its holder's. */
function counted(plan: ValuePlan, read: ReadJson): ReadJson {
  const zero = 'codec' in plan && plan.codec.zero;
  const isName = plan.kind === 'scalar' && (plan.enum || plan.typeName === 'string');
  let sizeOfValue: (value: never) => number;
  if (typeof zero === 'bigint') sizeOfValue = () => BIGINT;
  else if (typeof zero === 'string' && !isName) sizeOfValue = ({ length }) => sizeOfText(length);
  else if (ArrayBuffer.isView(zero)) sizeOfValue = ({ length }) => sizeOfBytes(length);
  // With the digits below its millisecond.
  else if (typeof zero === 'object') sizeOfValue = () => DATE + 64;
  else return read;
  return (json, reading) => {
    const value = read(json, reading);
    if (value !== json && value !== SKIPPED) reading.budget.spend(sizeOfValue(value as never));
    return value;
  };
}

/** What the items go into, which is counted if it is new. */
function collectionFor(plan: ListPlan | MapPlan, existing: unknown, reading: Reading): object {
  const collection = collectionToFill(plan, existing);
  if (existing === undefined) reading.budget.spend(sizeOf(collection));
  return collection;
}

function boxedReader(plan: BoxedPlan, dialect: Dialect, context: ReadContext): ReadJson {
  const names = kindNamesOf(plan, context.snapshot.planner);
  const readers = new Map(
    plan.layout.map(({ value }, index) => [names[index], valueReader(value, dialect, context)]),
  );
  const expected = `a boxed value, an object with one of the keys ${names.join(', ')}`;
  return (json, reading) => {
    if (json === null) return null;
    // The C# twin of a box has a property for each kind, and writes the others as null.
    const record = asRecord(json, expected);
    const kinds = Object.keys(record).filter((key) => record[key] !== null);
    if (kinds.length === 0) return null;
    if (kinds.length > 1) invalidJson(expected, kinds[1], ' as a second key');
    const [name] = kinds;
    const read = readers.get(name) ?? readers.get(name === 'date' ? 'datetime' : name);
    if (!read) invalidJson(expected, name);
    try {
      return read(record[name], reading);
    } catch (error) {
      throw within(error, `.${name}`);
    }
  };
}

/** Reads an item of a list or a value of a map. */
function itemReader(plan: ValuePlan, dialect: Dialect, context: ReadContext): ReadJson {
  const read = valueReader(plan, dialect, context);
  if (holdsNull(plan) || isNullAValue(plan, context.snapshot.planner)) return read;
  return (json, reading) => (json === null ? refuseNull(json) : read(json, reading));
}

function listReader(plan: ListPlan, dialect: Dialect, context: ReadContext): ReadJson {
  const read = itemReader(plan.item, dialect, context);
  const { container } = plan;
  // A message accounts for itself.
  const cost = plan.item.kind === 'message' || typeof container === 'function' ? 0 : 1;
  const size = GROWING_SLOT + sizeOfEntry(plan);
  const sizeOfItems = ({ length }: unknown[]): number => length && length * size + sizeOfGrowth(0);
  const readInto = (list: unknown[], items: unknown[], reading: Reading): unknown[] => {
    claim(reading, items.length * cost, sizeOfItems(items));
    let index = 0;
    try {
      for (; index < items.length; index++) {
        const value = read(items[index], reading);
        if (value !== SKIPPED) list.push(value);
      }
    } catch (error) {
      throw withinItem(error, index);
    }
    return list;
  };
  if (container === 'array') {
    const copyPlain = plainListCopier(plan.item, dialect === 'standard');
    return (json, reading, existing) => {
      const list = collectionFor(plan, existing, reading) as unknown[];
      const items = asArray(json);
      const copy = list.length === 0 && copyPlain?.(items);
      if (!copy) return readInto(list, items, reading);
      claim(reading, items.length, sizeOfItems(items));
      return copy;
    };
  }
  if (container === 'set') {
    return (json, reading, existing) => {
      const set = collectionFor(plan, existing, reading) as Set<unknown>;
      for (const value of readInto([], asArray(json), reading)) set.add(value);
      return set;
    };
  }
  const store = typedArrayStore(container);
  return (json, reading, existing) => {
    const before = collectionFor(plan, existing, reading) as TypedArray;
    const values = readInto([], asArray(json), reading);
    reading.budget.spend(VIEW + ARRAY_BUFFER + values.length * container.BYTES_PER_ELEMENT);
    const array = new container(before.length + values.length);
    array.set(before);
    let index = 0;
    try {
      for (; index < values.length; index++)
        store(NO_BYTES, array, before.length + index, values[index]);
    } catch (error) {
      throw withinItem(error, index);
    }
    return array;
  };
}

function mapReader(plan: MapPlan, dialect: Dialect, context: ReadContext): ReadJson {
  const isObject = isTextKey(plan.key);
  const readKey = isObject
    ? counted(plan.key, keyFromText(plan.key, leafOptions(dialect, context)) as ReadJson)
    : valueReader(plan.key, dialect, context);
  const readValue = itemReader(plan.value, dialect, context);
  const cost = entryCost(plan);
  const size = sizeOfEntry(plan);
  const mayCollide = !('typeName' in plan.key && plan.key.typeName === 'string');
  const add = (map: object, keyJson: unknown, valueJson: unknown, reading: Reading): void => {
    try {
      claim(reading, cost, size);
      const key = readKey(keyJson, reading);
      const value = readValue(valueJson, reading);
      if (key === SKIPPED || value === SKIPPED) return;
      if (plan.container === 'record') return setEntry(map, key as string, value);
      const entries = map as Map<unknown, unknown>;
      // "1" and "1.0" are one key.
      if (mayCollide && entries.has(key)) invalidJson('each key once', keyJson, ' again');
      entries.set(key, value);
    } catch (error) {
      throw withinEntry(error, keyJson);
    }
  };
  return (json, reading, existing) => {
    const map = collectionFor(plan, existing, reading);
    if (isObject) {
      const record = asRecord(json);
      const keys = plan.container === 'map' ? keysInOrder(record) : Object.keys(record);
      for (const key of keys) add(map, key, record[key], reading);
      return map;
    }
    for (const entry of asArray(json, 'an array of { key, value }')) {
      const { key, value } = asRecord(entry, '{ key, value }');
      const stray = Object.keys(entry as object).find((each) => each !== 'key' && each !== 'value');
      if (stray !== undefined && !context.ignoreUnknownFields)
        invalidJson('"key" or "value"', stray);
      add(map, key, value, reading);
    }
    return map;
  };
}
