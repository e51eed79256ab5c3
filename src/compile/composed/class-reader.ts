import { Fault, tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import { isMergeable, type ClassPlan, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import type { Reader } from '../../wire/reader.js';
import { skipField } from '../../wire/skip.js';
import { NO_TAG, START_GROUP } from '../../wire/tags.js';
import type { CodecOf, ReadClass } from '../context.js';
import {
  construct,
  getMember,
  membersOf,
  rivalsOf,
  setAbsentValues,
  setMember,
} from '../instances.js';
import { keepUnknownField } from '../unknown-fields.js';
import { accepts, messageWireTypes, refuseWireType } from './field.js';
import { composeField } from './values.js';

export interface MemberReader {
  readonly member: MemberPlan;
  readonly wireTypes: number;
  readonly expected: string;
  /** With `replace`, what the property holds is dropped and not merged with. */
  readonly read: (reader: Reader, tag: number, owner: object, replace: boolean) => void;
}

export type ReadLevel = (reader: Reader, endTag: number, owner: object, merging: boolean) => void;

export function composeClassReader(plan: ClassPlan, codecOf: CodecOf): ReadClass {
  const { beforeDeserialization, afterDeserialization } = plan.callbacks;
  const resettable = membersOf(plan).filter((member) => member.absent);
  const readFields = composeLevelReader(plan, 0, codecOf);
  return (reader, endTag, existing, isBlank) => {
    if (--reader.depthLeft < 0) tooDeep(reader.pos);
    reader.claim(1);
    const owner = (existing ?? construct(plan)) as object;
    const merging = existing !== undefined && !isBlank;
    if (!merging) setAbsentValues(resettable, owner);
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
  const nextWireTypes = { wireTypes: next ? messageWireTypes(next.group, level.dialect) : 0 };
  return (reader, endTag, owner, merging) => {
    let seen: Set<MemberReader> | undefined;
    let isNextSeen = false;
    for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
      const found = readers.get(tag >>> 3);
      if (found && accepts(found, tag)) {
        const { replaces } = found.member;
        const replace =
          (replaces === 'always' || (replaces === 'unlessMerging' && !merging)) &&
          !seen?.has(found);
        if (replace) (seen ??= new Set()).add(found);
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
  const isGroup = (tag & 7) === START_GROUP;
  const outerEnd = isGroup ? reader.end : reader.enter();
  readLevel(reader, isGroup ? tag + 1 : NO_TAG, owner, merging);
  reader.end = outerEnd;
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
  if (subType && accepts({ wireTypes: messageWireTypes(subType.group, level.dialect) }, tag)) {
    const reason = `field ${subType.number} names a second subtype of ${level.name}, besides ${plan.name}`;
    reader.failAtTag('UNEXPECTED_SUBTYPE', reason, tag);
  }
  if ((found ?? subType) && level.dialect !== 'standard') {
    try {
      refuseWireType(reader, tag, found?.expected ?? 'a subtype');
    } catch (error) {
      throw found && error instanceof Fault ? within(error, found.member.label) : error;
    }
  }
  if (plan.extensible) keepUnknownField(reader, tag, owner, level.type);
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
  return {
    member,
    wireTypes,
    expected,
    read: (reader, tag, owner, replace) => {
      try {
        const existing = merges && !replace ? getMember(member, owner) : undefined;
        const value = read(reader, tag, existing ?? undefined);
        for (const rival of rivals) {
          if (getMember(rival, owner) != null) setMember(rival, owner, rival.absent!());
        }
        setMember(member, owner, value);
        if (member.setsSpecified) (owner as Properties)[member.specifiedKey!] = true;
      } catch (error) {
        throw within(error, member.label);
      }
    },
  };
}
