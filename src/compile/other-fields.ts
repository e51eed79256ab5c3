// The fields that a reader has no direct path for: subtypes, unusual wire types and unknown fields.
import { tooDeep, within, withinItem } from '../errors/fault.js';
import { arrayToFill } from '../plan/collections.js';
import {
  isMergeable,
  type BuiltInPlan,
  type ClassPlan,
  type LevelPlan,
  type MessagePlan,
  type ScalarPlan,
} from '../plan/plan.js';
import { accepts, expectedOf, mayBeSubType, wireTypesOf } from '../plan/wire-types.js';
import type { Reader } from '../wire/reader.js';
import { GROWING_SLOT, sizeOfGrowth } from '../wire/sizes.js';
import { skipField, wrongWireType } from '../wire/skip.js';
import { FIXED64 } from '../wire/tags.js';
import type { CodecOf } from './context.js';
import { rivalsOf, storeMember } from './instances.js';
import { writableValue } from './ownership.js';
import { hasUnknownFields, keepUnknownField } from './unknown-fields.js';

export type ReadLevel = (reader: Reader, endTag: number, owner: object, merging: boolean) => void;

export function readSubType(
  reader: Reader,
  tag: number,
  readLevel: ReadLevel,
  owner: object,
  merging: boolean,
): void {
  if (--reader.depthLeft < 0) tooDeep(reader.pos);
  reader.body(tag, readLevel, owner, merging);
  reader.depthLeft++;
}

export function refuseWireType(reader: Reader, tag: number, expected: string): never {
  const isNumberMixUp = expected === 'double' && (tag & 7) === 0;
  const fix = ". An inferred number is a double: for a C# int, declare the member as 'int32'";
  wrongWireType(reader, tag, expected, isNumberMixUp ? fix : '');
}

/** Reads one value of a type that has a codec, from any wire type that it takes. */
export function readValue(
  reader: Reader,
  tag: number,
  plan: ScalarPlan | BuiltInPlan,
  existing?: unknown,
): unknown {
  if (plan.kind === 'scalar') {
    const { codec } = plan;
    return (tag & 7) === codec.wireType ? codec.read(reader) : codec.readOther!(reader, tag);
  }
  const { readFixed64, readBody } = plan.codec;
  return (tag & 7) === FIXED64 ? readFixed64!(reader) : reader.body(tag, readBody, existing);
}

/**
 * Reads a field that generated code has no case for. If it is a member, that is a single value or
 * an array, since every other kind has a case for each of its tags.
 */
export function readOtherField(
  reader: Reader,
  tag: number,
  owner: object,
  replace: boolean,
  plan: ClassPlan,
  level: LevelPlan,
  codecOf: CodecOf,
): void {
  const member = level.members.find(({ number }) => number === tag >>> 3);
  if (!member || !accepts(wireTypesOf(member.value, level.dialect), tag)) {
    return readStrayField(reader, tag, owner, plan, level);
  }
  const read = (part: ScalarPlan | BuiltInPlan | MessagePlan, existing?: unknown): unknown =>
    part.kind === 'message'
      ? reader.body(tag, codecOf(part.type, part.level).read, existing)
      : readValue(reader, tag, part, existing);
  const { value } = member;
  let index = -1;
  try {
    let result =
      isMergeable(value) && !replace ? writableValue(reader, member, owner, codecOf) : undefined;
    if (value.kind === 'list') {
      const items = (result = arrayToFill(result));
      index = items.length;
      reader.claim(value.item.kind === 'message' ? 0 : 1);
      reader.spend(sizeOfGrowth(index) + GROWING_SLOT);
      items.push(read(value.item as ScalarPlan));
    } else {
      result = read(value as ScalarPlan, result);
    }
    storeMember(member, rivalsOf(member, level), owner, result);
  } catch (error) {
    throw within(withinItem(error, index), member.label);
  }
}

/** Deals with a field that neither a member nor the expected subtype can read. */
export function readStrayField(
  reader: Reader,
  tag: number,
  owner: object,
  plan: ClassPlan,
  level: LevelPlan,
): void {
  const hasNumber = ({ number }: { number: number }): boolean => number === tag >>> 3;
  if (level.unknownSubType === plan.type && mayBeSubType(level, tag)) {
    if (!plan.extensible) return skipField(reader, tag);
    // The first such field is kept apart, since protobuf-net needs a subtype before all members.
    const keeper = hasUnknownFields(owner, plan.type) ? level : plan;
    return keepUnknownField(reader, tag, owner, keeper.type);
  }
  const subType = level.subTypes.find(hasNumber);
  if (subType && accepts(wireTypesOf(subType, level.dialect), tag)) {
    const reason = `field ${subType.number} names a second subtype of ${level.name}, besides ${plan.name}`;
    reader.failAtTag('UNEXPECTED_SUBTYPE', reason, tag);
  }
  const member = level.members.find(hasNumber);
  if ((member ?? subType) && level.dialect !== 'standard') {
    try {
      refuseWireType(reader, tag, member ? expectedOf(member.value) : 'a subtype');
    } catch (error) {
      throw member ? within(error, member.label) : error;
    }
  }
  if (plan.extensible) keepUnknownField(reader, tag, owner, level.type);
  else skipField(reader, tag);
}
