import { tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import { isMergeable, type ClassPlan, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { accepts, wireTypesOf } from '../../plan/wire-types.js';
import type { Reader } from '../../wire/reader.js';
import { NO_TAG } from '../../wire/tags.js';
import type { CodecOf, ReadClass } from '../context.js';
import {
  absentValueSetter,
  checkMergeTarget,
  construct,
  getMember,
  rivalsOf,
  storeMember,
} from '../instances.js';
import { readStrayField, readSubType, type ReadLevel } from '../other-fields.js';
import { composeField } from './values.js';

export interface MemberReader {
  readonly replaces: MemberPlan['replaces'];
  readonly wireTypes: number;
  /** With `replace`, what the property holds is dropped and not merged with. */
  readonly read: (reader: Reader, tag: number, owner: object, replace: boolean) => void;
}

export function composeClassReader(plan: ClassPlan, codecOf: CodecOf): ReadClass {
  const { beforeDeserialization, afterDeserialization } = plan.callbacks;
  const setAbsentValues = absentValueSetter(plan);
  const readFields = composeLevelReader(plan, 0, codecOf);
  return (reader, endTag, existing, isBlank) => {
    if (--reader.depthLeft < 0) tooDeep(reader.pos);
    reader.claim(1);
    const owner = (existing ?? construct(plan)) as object;
    const merging = existing !== undefined && !isBlank;
    if (merging) checkMergeTarget(plan, owner);
    else setAbsentValues(owner);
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
  const readers = memberReaders(level, codecOf);
  const readNext = next && composeLevelReader(plan, depth + 1, codecOf);
  const nextWireTypes = next ? wireTypesOf(next, level.dialect) : 0;
  // An array is faster than the Map, and covers the field numbers of most contracts.
  const byNumber = Array.from({ length: 32 }, (_, number) => readers.get(number));
  return (reader, endTag, owner, merging) => {
    let seen: MemberReader[] | undefined;
    let isNextSeen = false;
    for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
      const found = tag >>> 3 < byNumber.length ? byNumber[tag >>> 3] : readers.get(tag >>> 3);
      if (found && accepts(found.wireTypes, tag)) {
        const { replaces } = found;
        const replace =
          replaces !== 'never' && (replaces === 'always' || !merging) && !seen?.includes(found);
        if (replace) (seen ??= []).push(found);
        found.read(reader, tag, owner, replace);
      } else if (tag >>> 3 === next?.number && accepts(nextWireTypes, tag)) {
        readSubType(reader, tag, readNext!, owner, merging || isNextSeen);
        isNextSeen = true;
      } else {
        readStrayField(reader, tag, owner, plan, level);
      }
    }
  };
}

/** By field number. */
function memberReaders(level: LevelPlan, codecOf: CodecOf): Map<number, MemberReader> {
  return new Map(
    level.members.map((member) => [member.number, composeMemberReader(member, level, codecOf)]),
  );
}

export function composeMemberReader(
  member: MemberPlan,
  level: LevelPlan,
  codecOf: CodecOf,
): MemberReader {
  const { wireTypes, read } = composeField(member.number, member.value, level.dialect, codecOf);
  const merges = isMergeable(member.value);
  const rivals = rivalsOf(member, level);
  const { key, value, label, replaces } = member;
  const readAny: MemberReader['read'] = (reader, tag, owner, replace) => {
    try {
      const existing = merges && !replace ? getMember(member, owner) : undefined;
      storeMember(member, rivals, owner, read(reader, tag, existing ?? undefined));
    } catch (error) {
      throw within(error, label);
    }
  };
  if (value.kind !== 'scalar' || rivals.length > 0 || member.access || member.setsSpecified) {
    return { replaces, wireTypes, read: readAny };
  }
  // Most members are a scalar in a plain property, which needs no closure but the codec's.
  const { wireType, read: readScalar } = value.codec;
  const readPlain: MemberReader['read'] = (reader, tag, owner) => {
    try {
      (owner as Properties)[key] =
        (tag & 7) === wireType ? readScalar(reader) : read(reader, tag, undefined);
    } catch (error) {
      throw within(error, label);
    }
  };
  return { replaces, wireTypes, read: readPlain };
}
