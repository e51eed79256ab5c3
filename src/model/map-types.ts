import { mapField } from '../compile/composed/maps.js';
import { readMap, writeMap } from '../compile/generator/maps.js';
import type { MapSupport } from '../compile/map-support.js';
import { planMap, type MapShape } from '../plan/maps.js';
import { ProtoType, type TypeExpression, type ValueOf } from '../types/expressions.js';

/** @internal */
export const MAP_SUPPORT: MapSupport = { mapField, writeMap, readMap };

function mapType<Value>(
  container: MapShape['container'],
  key: TypeExpression,
  value: TypeExpression,
): ProtoType<Value> {
  const shape = {
    kind: 'map',
    plan: planMap,
    support: MAP_SUPPORT,
    container,
    key,
    value,
  } as const;
  return new ProtoType(shape);
}

/** A Map, as protobuf's `map<K, V>` and C#'s `Dictionary<K, V>`. */
export function mapOf<const Key extends TypeExpression, const Value extends TypeExpression>(
  key: Key,
  value: Value,
): ProtoType<Map<ValueOf<Key>, ValueOf<Value>>> {
  return mapType('map', key, value);
}

/** A plain object with string keys, with the same bytes as `mapOf('string', value)`. */
export function recordOf<const Value extends TypeExpression>(
  value: Value,
): ProtoType<Record<string, ValueOf<Value>>> {
  return mapType('record', 'string', value);
}
