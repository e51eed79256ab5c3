import {
  hasPlainProperty,
  type BuiltInPlan,
  type ListPlan,
  type MapPlan,
  type MemberPlan,
  type MessagePlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { copiesWhole } from '../composed/typed-arrays.js';
import { getMember } from '../instances.js';
import { js, property, type Code, type Refer } from './source.js';

/**
 * Generated code handles these values, and lists and maps of them, in properties that have a plain name.
 * Every other shape is rare enough to stay composed, and generated code calls its closure.
 */
export type InlineValue = ScalarPlan | BuiltInPlan | MessagePlan;

export function isInline(value: ValuePlan): value is InlineValue {
  return value.kind === 'scalar' || value.kind === 'builtIn' || value.kind === 'message';
}

export function isInlineList(value: ValuePlan): value is ListPlan & { item: InlineValue } {
  return (
    value.kind === 'list' &&
    value.container !== 'set' &&
    isInline(value.item) &&
    !copiesWhole(value)
  );
}

export type InlineMap = MapPlan & { key: InlineValue; value: InlineValue };

export function isInlineMap(value: ValuePlan): value is InlineMap {
  return value.kind === 'map' && isInline(value.key) && isInline(value.value);
}

export function hasPlainName(member: MemberPlan): member is MemberPlan & { key: string } {
  return !member.access && typeof member.key === 'string';
}

/** For a case of a union in a property with a plain name, the source of that property. */
export function unionOf(member: MemberPlan): Code | false {
  const { union } = member;
  return typeof union === 'string' && hasPlainProperty(member) && property(js`object`, union);
}

/** The source of the member's value. */
export function valueOf(refer: Refer, member: MemberPlan): Code {
  if (hasPlainName(member)) return property(js`object`, member.key);
  return js`${refer(getMember)}(${refer(member)}, object)`;
}

export function bytesOfTag(tag: number): number[] {
  return tag > 127 ? [(tag & 127) | 128, ...bytesOfTag(tag >>> 7)] : [tag];
}
