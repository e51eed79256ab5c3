import { propertyOf } from '../../contracts/declarations.js';
import { tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import {
  hasPlainProperty,
  isCollection,
  isMergeable,
  membersOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
} from '../../plan/plan.js';
import { accepts, ownTag, wireTypesOf } from '../../plan/wire-types.js';
import { NO_TAG } from '../../wire/tags.js';
import type { CodecOf, ReadClass } from '../context.js';
import { absentValueSetter, checkMergeTarget, isInitial, rivalsOf } from '../instances.js';
import { readStrayField, readSubType, type ReadLevel } from '../other-fields.js';
import { isExposed, runsUserCode, watch } from '../ownership.js';
import { creator, keepShape } from './creation.js';
import { composeMemberReader } from './member-reader.js';

export function composeClassReader(plan: ClassPlan, codecOf: CodecOf, sample?: object): ReadClass {
  if (sample) keepShape(plan, sample);
  const { beforeDeserialization, afterDeserialization } = plan.callbacks;
  const setAbsentValues = absentValueSetter(plan);
  const create = creator(plan);
  const readFields = composeLevelReader(plan, 0, codecOf);
  const { footprint } = codecOf(plan.type, plan.level);
  const isWatched = runsUserCode(plan);
  return (reader, endTag, existing, isBlank) => {
    if (--reader.depthLeft < 0) tooDeep(reader.pos);
    reader.claim(1);
    const merging = existing !== undefined && !isBlank;
    let owner = existing as object;
    if (!merging) reader.spend(footprint.bytes);
    if (merging) checkMergeTarget(plan, owner);
    else if (owner) setAbsentValues(owner);
    else owner = create();
    if (isWatched) watch(reader, plan, owner, merging);
    beforeDeserialization?.(owner);
    readFields(reader, endTag, owner, merging);
    afterDeserialization?.(owner);
    reader.depthLeft++;
    return owner;
  };
}

function composeLevelReader(plan: ClassPlan, depth: number, codecOf: CodecOf): ReadLevel {
  const level = plan.levels[depth];
  const { next } = level;
  const entries = entriesOf(plan, level, codecOf);
  const members = membersOf(plan);
  const readNext = next && composeLevelReader(plan, depth + 1, codecOf);
  const nextWireTypes = next ? wireTypesOf(next, level.dialect) : 0;
  const isAlwaysAsked = isExposed(plan);
  // An array is faster than the Map, and covers the field numbers of most contracts.
  const byNumber = Array.from({ length: 64 }, (_, number) => entries.get(number));
  return (reader, endTag, owner, merging) => {
    // Where the object was not blank, any member may hold a value.
    const heldBefore = merging || isAlwaysAsked ? -1 : 0;
    let seen = 0;
    let seenWithoutBit: Entry[] | undefined;
    let isNextSeen = false;
    for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
      const found = tag >>> 3 < byNumber.length ? byNumber[tag >>> 3] : entries.get(tag >>> 3);
      if (found === undefined || !accepts(found.wireTypes, tag)) {
        if (tag >>> 3 === next?.number && accepts(nextWireTypes, tag)) {
          readSubType(reader, tag, readNext!, owner, merging || isNextSeen);
          isNextSeen = true;
        } else {
          readStrayField(reader, tag, owner, plan, level);
        }
        continue;
      }
      if (found.isDirect && ((seen | heldBefore) & found.obstacles) === 0) {
        try {
          const { property, caseName, message } = found;
          let value;
          if (tag !== found.ownTag) {
            const empty = found.fillsEmpty ? (owner as Properties)[property] : undefined;
            value = found.field.read(reader, tag, empty);
          } else if (message) {
            const outerEnd = reader.enter();
            value = message.read(reader, NO_TAG, undefined);
            reader.end = outerEnd;
          } else {
            value = found.readScalar!(reader);
          }
          (owner as Properties)[property] =
            caseName === undefined ? value : { case: caseName, value };
        } catch (error) {
          throw within(error, found.member.label);
        }
      } else {
        const { member, bit } = found;
        const replace =
          member.replaces !== 'never' &&
          !(bit ? seen & bit : seenWithoutBit?.includes(found)) &&
          (member.replaces === 'always' ||
            !merging ||
            isInitial(reader, plan, members.indexOf(member), owner));
        if (replace && !bit) (seenWithoutBit ??= []).push(found);
        found.read(reader, tag, owner, replace, merging || isAlwaysAsked);
      }
      seen |= found.bit;
    }
  };
}

type Entry = ReturnType<typeof entriesOf> extends Map<number, infer Each> ? Each : never;

/** A number with more bits would not be a small integer in every engine. */
const BITS = 30;

/**
 * The members by field number. A field is stored directly, with no look at what the object holds,
 * unless one of its `obstacles` has been read: a rival in its oneof, or itself if it merges.
 */
function entriesOf(plan: ClassPlan, level: LevelPlan, codecOf: CodecOf) {
  const tracked = level.members.filter((each) => isMergeable(each.value) || each.oneof);
  const bits = new Map(tracked.slice(0, BITS).map((member, index) => [member, 1 << index]));
  const entryOf = (member: MemberPlan) => {
    const { number, value, union } = member;
    const { field, read } = composeMemberReader(member, level, codecOf);
    const rivals = rivalsOf(member, level);
    const obstacles = isMergeable(value) ? [member, ...rivals] : rivals;
    // A subclass may declare a member of a oneof again, and read it at its own level.
    const isTracked =
      obstacles.every((each) => bits.has(each)) && !(rivals.length && plan.levels.length > 1);
    const isFramed = value.kind === 'message' && !value.group;
    return {
      member,
      field,
      read,
      wireTypes: field.wireTypes,
      bit: bits.get(member) ?? 0,
      obstacles: obstacles.reduce((mask, each) => mask | (bits.get(each) ?? 0), 0),
      isDirect: isTracked && hasPlainProperty(member) && !member.setsSpecified,
      property: propertyOf(member),
      caseName: union === undefined ? undefined : member.key,
      ownTag: isFramed || value.kind === 'scalar' ? ownTag(number, value) : NO_TAG,
      message: isFramed ? codecOf(value.type, value.level) : undefined,
      readScalar: value.kind === 'scalar' ? value.codec.read : undefined,
      // An array is made anew, at the length that it needs.
      fillsEmpty: isCollection(value) && value.container !== 'array' && member.replaces === 'never',
    };
  };
  return new Map(level.members.map((member) => [member.number, entryOf(member)]));
}
