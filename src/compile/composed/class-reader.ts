import { Fault, tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import { isMergeable, type ClassPlan, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { accepts, wireTypesOf } from '../../plan/wire-types.js';
import type { Reader } from '../../wire/reader.js';
import { skipField } from '../../wire/skip.js';
import { NO_TAG } from '../../wire/tags.js';
import type { CodecOf, ReadClass } from '../context.js';
import {
  absentValueSetter,
  checkMergeTarget,
  construct,
  getMember,
  isSet,
  rivalsOf,
  setMember,
} from '../instances.js';
import { keepUnknownField, unknownFieldsKey } from '../unknown-fields.js';
import { refuseWireType } from './field.js';
import { composeField } from './values.js';

export interface MemberReader {
  readonly label: string;
  readonly replaces: MemberPlan['replaces'];
  readonly wireTypes: number;
  readonly expected: string;
  /** With `replace`, what the property holds is dropped and not merged with. */
  readonly read: (reader: Reader, tag: number, owner: object, replace: boolean) => void;
}

export type ReadLevel = (reader: Reader, endTag: number, owner: object, merging: boolean) => void;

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
        readStrayField(reader, tag, owner, plan, level, found);
      }
    }
  };
}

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

/** Deals with a field that neither a member nor the expected subtype can read. */
export function readStrayField(
  reader: Reader,
  tag: number,
  owner: object,
  plan: ClassPlan,
  level: LevelPlan,
  found: MemberReader | undefined,
): void {
  const subType = level.subTypes.find(({ number }) => number === tag >>> 3);
  if (subType && accepts(wireTypesOf(subType, level.dialect), tag)) {
    const reason = `field ${subType.number} names a second subtype of ${level.name}, besides ${plan.name}`;
    reader.failAtTag('UNEXPECTED_SUBTYPE', reason, tag);
  }
  if ((found ?? subType) && level.dialect !== 'standard') {
    try {
      refuseWireType(reader, tag, found?.expected ?? 'a subtype');
    } catch (error) {
      throw found && error instanceof Fault ? within(error, found.label) : error;
    }
  }
  if (plan.extensible) keepUnknownField(reader, tag, owner, unknownFieldsKey(level.type));
  else skipField(reader, tag);
}

/** By field number. */
export function memberReaders(level: LevelPlan, codecOf: CodecOf): Map<number, MemberReader> {
  return new Map(
    level.members.map((member) => [member.number, composeMemberReader(member, level, codecOf)]),
  );
}

export function composeMemberReader(
  member: MemberPlan,
  level: LevelPlan,
  codecOf: CodecOf,
): MemberReader {
  const { wireTypes, expected, read } = composeField(
    member.number,
    member.value,
    level.dialect,
    codecOf,
  );
  const merges = isMergeable(member.value);
  const rivals = rivalsOf(member, level);
  const { key, value, label, replaces } = member;
  const readAny: MemberReader['read'] = (reader, tag, owner, replace) => {
    try {
      const existing = merges && !replace ? getMember(member, owner) : undefined;
      const result = read(reader, tag, existing ?? undefined);
      for (const rival of rivals) {
        if (isSet(rival, getMember(rival, owner))) setMember(rival, owner, rival.absent!());
      }
      setMember(member, owner, result);
      if (member.setsSpecified) (owner as Properties)[member.specifiedKey!] = true;
    } catch (error) {
      throw within(error, label);
    }
  };
  if (value.kind !== 'scalar' || rivals.length > 0 || member.access || member.setsSpecified) {
    return { label, replaces, wireTypes, expected, read: readAny };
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
  return { label, replaces, wireTypes, expected, read: readPlain };
}
