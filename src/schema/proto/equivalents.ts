// What can stand for a value in a schema: a type of Google's, a `map<K, V>`, or a shared message.
import {
  isCollection,
  partsOf,
  type BoxedPlan,
  type MapPlan,
  type ValuePlan,
  type WrapperPlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { WRAPPED_TYPES } from '../built-in-messages.js';
import { titleOf, onWire } from '../fields.js';
import { simpleName } from '../names.js';

/** The message of wrappers.proto that has the same bytes, if there is one. */
export function googleWrapperOf({ inner, group, emptyIsNull }: WrapperPlan): string | undefined {
  if (group || emptyIsNull || inner.kind !== 'scalar' || inner.enum) return undefined;
  const name = [...WRAPPED_TYPES].find(([, type]) => type === inner.codec.protoType)?.[0];
  return name && `.google.protobuf.${name}`;
}

export function importOf(protoType: string): string {
  if (protoType.startsWith('.bcl.')) return 'protobuf-net/bcl.proto';
  const name = protoType.endsWith('Value') ? 'wrappers' : simpleName(protoType);
  return `google/protobuf/${name.toLowerCase()}.proto`;
}

/** Equal for two roots that one message can stand for. */
export function signatureOf(plan: ValuePlan, idOf: (identity: object) => number): string {
  const value = onWire(plan);
  const identity =
    value.kind === 'message' ? value.type : value.kind === 'scalar' && value.enum?.values;
  const own = [
    value.kind,
    identity && idOf(identity),
    'codec' in value && `${value.typeName} ${value.codec.protoType}`,
    value.kind === 'boxed' && value.layout.map(({ number }) => number),
  ];
  return `${own.join()}(${partsOf(value).map((part) => signatureOf(part, idOf))})`;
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
