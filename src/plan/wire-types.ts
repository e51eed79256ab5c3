import type { Dialect } from '../types/options.js';
import { FIXED64, LENGTH, MESSAGE_WIRE_TYPES, START_GROUP, tagOf } from '../wire/tags.js';
import {
  isPackable,
  type LevelPlan,
  type ScalarPlan,
  type SubTypePlan,
  type ValuePlan,
} from './plan.js';

/**
 * The wire types that a value or a subtype is read from, as a mask of `1 << wireType`. protobuf-net
 * reads several for one type; Google's libraries read the declared one, and lists packed or not.
 */
export function wireTypesOf(plan: ValuePlan | SubTypePlan, dialect: Dialect): number {
  const isLenient = dialect !== 'standard';
  if ('wire' in plan) return wireTypesOf(plan.wire, dialect);
  if ('item' in plan) return wireTypesOf(plan.item, dialect) | (+isPackable(plan.item) << LENGTH);
  if (!('group' in plan)) {
    return (1 << plan.codec.wireType) | ((isLenient && plan.codec.otherWireTypes) || 0);
  }
  if (!isLenient) return 1 << (plan.group ? START_GROUP : LENGTH);
  return MESSAGE_WIRE_TYPES | ('codec' in plan && plan.codec.readFixed64 ? 1 << FIXED64 : 0);
}

export function accepts(wireTypes: number, tag: number): boolean {
  return (wireTypes & (1 << (tag & 7))) !== 0;
}

/** What an error about the wire type says was expected. */
export function expectedOf(plan: ValuePlan): string {
  if ('wire' in plan) return expectedOf(plan.wire);
  if ('item' in plan) return expectedOf(plan.item);
  return 'codec' in plan ? plan.codec.protoType : plan.kind === 'map' ? 'a map entry' : 'a message';
}

/** The tag that the value is written with. */
export function ownTag(number: number, value: ScalarPlan | { group: boolean }): number {
  return tagOf(
    number,
    'group' in value ? (value.group ? START_GROUP : LENGTH) : value.codec.wireType,
  );
}

/** Whether a field holds a message, and is none of the level's members. */
export function mayBeSubType({ members, skipped }: LevelPlan, tag: number): boolean {
  const number = tag >>> 3;
  const isMember = members.some((each) => each.number === number) || !!skipped?.includes(number);
  return !isMember && accepts(MESSAGE_WIRE_TYPES, tag);
}
