import { typedArrayStore } from '../../compile/composed/typed-arrays.js';
import { within, withinItem } from '../../errors/fault.js';
import { setEntry } from '../../plan/access.js';
import { collectionToFill, entryCost, refuseNull, withinEntry } from '../../plan/collections.js';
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
import { NO_LIMITS, Reader } from '../../wire/reader.js';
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

const leafOptions = (dialect: Dialect, { ignoreUnknownKeys }: ReadContext): LeafOptions => ({
  isDotNet: dialect !== 'standard',
  ignoreUnknownKeys,
});

export function valueReader(plan: ValuePlan, dialect: Dialect, context: ReadContext): ReadJson {
  switch (plan.kind) {
    case 'scalar':
    case 'builtIn':
      return leafOf(plan, leafOptions(dialect, context)).fromJson;
    case 'message':
      return messageReader(plan, context);
    case 'surrogate': {
      const read = valueReader(plan.wire, dialect, context);
      return (json, reading) => {
        const wire = read(json, reading);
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

function boxedReader(plan: BoxedPlan, dialect: Dialect, context: ReadContext): ReadJson {
  const names = kindNamesOf(plan, context.snapshot.planner);
  const readers = new Map(
    plan.layout.map(({ value }, index) => [names[index], valueReader(value, dialect, context)]),
  );
  const expected = `a boxed value, an object with one of the keys ${names.join(', ')}`;
  return (json, reading) => {
    if (json === null) return null;
    // The C# twin of a box has a property for each kind, and writes the others as null.
    const kinds = Object.entries(asRecord(json, expected)).filter(([, value]) => value !== null);
    if (kinds.length === 0) return null;
    if (kinds.length > 1) invalidJson(expected, kinds[1][0], ' as a second key');
    const [[name, value]] = kinds;
    const read = readers.get(name) ?? readers.get(name === 'date' ? 'datetime' : name);
    if (!read) invalidJson(expected, name);
    try {
      return read(value, reading);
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
  const readInto = (list: unknown[], items: unknown[], reading: Reading): unknown[] => {
    claim(reading, items.length * cost);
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
      const list = collectionToFill(plan, existing) as unknown[];
      const items = asArray(json);
      const copy = list.length === 0 && copyPlain?.(items);
      if (!copy) return readInto(list, items, reading);
      claim(reading, items.length);
      return copy;
    };
  }
  if (container === 'set') {
    return (json, reading, existing) => {
      const set = collectionToFill(plan, existing) as Set<unknown>;
      for (const value of readInto([], asArray(json), reading)) set.add(value);
      return set;
    };
  }
  const store = typedArrayStore(container);
  return (json, reading, existing) => {
    const before = collectionToFill(plan, existing) as TypedArray;
    const values = readInto([], asArray(json), reading);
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
    ? (keyFromText(plan.key, leafOptions(dialect, context)) as ReadJson)
    : valueReader(plan.key, dialect, context);
  const readValue = itemReader(plan.value, dialect, context);
  const cost = entryCost(plan);
  const mayCollide = !('typeName' in plan.key && plan.key.typeName === 'string');
  const add = (map: object, keyJson: unknown, valueJson: unknown, reading: Reading): void => {
    try {
      claim(reading, cost);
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
    const map = collectionToFill(plan, existing);
    if (isObject) {
      const record = asRecord(json);
      for (const key of keysInOrder(record)) add(map, key, record[key], reading);
      return map;
    }
    for (const entry of asArray(json, 'an array of { key, value }')) {
      const { key, value, ...others } = asRecord(entry, '{ key, value }');
      const [stray] = Object.keys(others);
      if (stray !== undefined && !context.ignoreUnknownKeys) invalidJson('"key" or "value"', stray);
      add(map, key, value, reading);
    }
    return map;
  };
}
