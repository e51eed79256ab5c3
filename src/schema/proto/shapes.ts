import {
  isCollection,
  type BoxedPlan,
  type MapPlan,
  type ValuePlan,
  type WrapperPlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { onWire } from '../model.js';
import { carriedType } from '../scalars.js';
import { pascalCase } from './names.js';

const GOOGLE_WRAPPERS: Record<string, string> = {
  double: 'DoubleValue',
  float: 'FloatValue',
  int32: 'Int32Value',
  int64: 'Int64Value',
  uint32: 'UInt32Value',
  uint64: 'UInt64Value',
  bool: 'BoolValue',
  string: 'StringValue',
  bytes: 'BytesValue',
};

/** The message of wrappers.proto that has the same bytes, if there is one. */
export function googleWrapperOf({ inner, group, emptyIsNull }: WrapperPlan): string | undefined {
  if (group || emptyIsNull || inner.kind !== 'scalar' || inner.enum) return undefined;
  const name = GOOGLE_WRAPPERS[inner.codec.protoType];
  return name && `.google.protobuf.${name}`;
}

export function importOf(protoType: string): string {
  if (protoType.startsWith('.bcl.')) return 'protobuf-net/bcl.proto';
  const name = protoType.endsWith('Value') ? 'wrappers' : protoType.split('.').at(-1)!;
  return `google/protobuf/${name.toLowerCase()}.proto`;
}

/** The key type, if `map<K, V>` can say it all. It could not tell a null value from an empty one. */
export function mapKeyOf(plan: MapPlan): string | undefined {
  const key = onWire(plan.key);
  const value = onWire(plan.value);
  if (plan.group || key.kind !== 'scalar' || key.enum) return undefined;
  if (isCollection(value) || value.kind === 'wrapper') return undefined;
  if (value.kind !== 'scalar' && value.group) return undefined;
  return /^(float|double|bytes)$/.test(key.codec.protoType) ? undefined : key.codec.protoType;
}

/** Whether the layout is that of the type `'object'`, which all its members can share. */
export function isObjectLayout(plan: BoxedPlan, planner: Planner): boolean {
  const signature = ({ layout }: BoxedPlan): string =>
    layout.map(({ number, value }) => `${number} ${titleOf(value, planner)}`).join();
  return signature(plan) === signature(planner.planRoot('object', 'object') as BoxedPlan);
}

/** A type as part of a name, such as `ListOfOrder`. */
export function titleOf(plan: ValuePlan, planner: Planner): string {
  const value = onWire(plan);
  switch (value.kind) {
    case 'scalar':
      if (value.enum) return value.enum.name ?? 'Enum';
      return pascalCase(carriedType(value.codec) ?? value.codec.protoType);
    case 'builtIn':
      return value.codec.protoType.split('.').at(-1)!;
    case 'message':
      return planner.hierarchy.nameOf(value.type);
    case 'boxed':
      return 'Boxed';
    case 'wrapper':
      return titleOf(value.inner, planner);
    case 'list':
      return `ListOf${titleOf(value.item, planner)}`;
    case 'map':
      return `MapOf${titleOf(value.key, planner)}To${titleOf(value.value, planner)}`;
  }
}
