import { propertyOf } from '../../contracts/declarations.js';
import { tooDeep, within } from '../../errors/fault.js';
import { defineOwn, type Properties } from '../../plan/access.js';
import {
  isMergeable,
  membersOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
} from '../../plan/plan.js';
import { accepts, ownTag, wireTypesOf } from '../../plan/wire-types.js';
import { constant } from '../../types/codec.js';
import type { Reader } from '../../wire/reader.js';
import { NO_TAG } from '../../wire/tags.js';
import type { CodecOf, ReadClass } from '../context.js';
import {
  absentValueSetter,
  checkMergeTarget,
  construct,
  getMember,
  isInitial,
  rivalsOf,
  storeMember,
} from '../instances.js';
import { readStrayField, readSubType, type ReadLevel } from '../other-fields.js';
import { isExposed, runsUserCode, watch, writableValue } from '../ownership.js';
import { initialValuesOf, isPure } from '../pure-constructors.js';
import { composeField } from './values.js';

interface MemberReader {
  readonly member: MemberPlan;
  readonly replaces: MemberPlan['replaces'];
  readonly wireTypes: number;
  readonly key: MemberPlan['key'];
  readonly label: string;
  /** For a scalar in a plain property, its own tag, after which the codec's reader is enough. */
  readonly plainTag: number;
  readonly readPlain: ((reader: Reader) => unknown) | undefined;
  /**
   * With `replace`, what the property holds is dropped and not merged with. With `mayBeShared`, it
   * is merged with only if the read may change it.
   */
  readonly read: (
    reader: Reader,
    tag: number,
    owner: object,
    replace: boolean,
    mayBeShared?: boolean,
  ) => void;
}

export function composeClassReader(plan: ClassPlan, codecOf: CodecOf, sample?: object): ReadClass {
  if (sample) keepShape(plan, sample);
  const { beforeDeserialization, afterDeserialization } = plan.callbacks;
  const setAbsentValues = absentValueSetter(plan);
  const create = pureCreator(plan);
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
    else if (create && !owner) owner = create();
    else setAbsentValues((owner ??= construct(plan)));
    if (isWatched) watch(reader, plan, owner, merging);
    beforeDeserialization?.(owner);
    readFields(reader, endTag, owner, merging);
    afterDeserialization?.(owner);
    reader.depthLeft++;
    return owner;
  };
}

const shapes = new WeakMap<ClassPlan, object>();

/**
 * V8 turns an object that gains more than twelve computed keys into a table, which takes six times
 * the memory, unless another object has that shape already.
 */
export function keepShape(plan: ClassPlan, sample: object): void {
  const added = membersOf(plan).filter((each) => each.absent && !(propertyOf(each) in sample));
  if (added.length <= 12 || !Object.isExtensible(sample)) return;
  const shape = construct(plan);
  for (const member of added) defineOwn(shape, propertyOf(member), member.absent!());
  shapes.set(plan, shape);
}

/** Stores each member once, where the class lets reading do without its constructor. */
function pureCreator(plan: ClassPlan): (() => object) | false {
  const initial = isPure(plan) && initialValuesOf(plan);
  if (!initial) return false;
  const members = new Map(membersOf(plan).map((member) => [propertyOf(member), member]));
  const keys = [...new Set([...Object.keys(initial), ...members.keys()])].filter(
    (key) => members.get(key)!.absent ?? Object.hasOwn(initial, key),
  );
  const makers = keys.map((key) => members.get(key)!.absent ?? constant(initial[key].value));
  const values = makers.map((make) => make());
  const Instance = function () {} as unknown as new () => Properties;
  Instance.prototype = plan.type.prototype;
  // V8 turns an object that gains many computed keys into a slow table, unless the shape exists.
  const shape = new Instance();
  keys.forEach((key, index) => defineOwn(shape, key, values[index]));
  // It is kept, and its shape with it.
  values.push(shape);
  return () => {
    const owner = new Instance();
    for (let index = 0; index < keys.length; index++) {
      const value = values[index];
      owner[keys[index]] = typeof value === 'object' ? makers[index]() : value;
    }
    return owner;
  };
}

function composeLevelReader(plan: ClassPlan, depth: number, codecOf: CodecOf): ReadLevel {
  const level = plan.levels[depth];
  const { next } = level;
  const readers = memberReaders(level, codecOf);
  const members = membersOf(plan);
  const readNext = next && composeLevelReader(plan, depth + 1, codecOf);
  const nextWireTypes = next ? wireTypesOf(next, level.dialect) : 0;
  const isAlwaysAsked = isExposed(plan);
  // An array is faster than the Map, and covers the field numbers of most contracts.
  const byNumber = Array.from({ length: 64 }, (_, number) => readers.get(number));
  return (reader, endTag, owner, merging) => {
    let seen: MemberReader[] | undefined;
    let isNextSeen = false;
    for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
      const found = tag >>> 3 < byNumber.length ? byNumber[tag >>> 3] : readers.get(tag >>> 3);
      if (tag === found?.plainTag) {
        try {
          (owner as Properties)[found.key] = found.readPlain!(reader);
        } catch (error) {
          throw within(error, found.label);
        }
      } else if (found && accepts(found.wireTypes, tag)) {
        const { replaces } = found;
        const replace =
          replaces !== 'never' &&
          !seen?.includes(found) &&
          (replaces === 'always' ||
            !merging ||
            isInitial(reader, plan, members.indexOf(found.member), owner));
        if (replace) (seen ??= []).push(found);
        found.read(reader, tag, owner, replace, merging || isAlwaysAsked);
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
  const readAny: MemberReader['read'] = (reader, tag, owner, replace, mayBeShared) => {
    try {
      let existing;
      if (merges && !replace) {
        existing = mayBeShared
          ? writableValue(reader, member, owner, codecOf)
          : getMember(member, owner);
      }
      storeMember(member, rivals, owner, read(reader, tag, existing ?? undefined));
    } catch (error) {
      throw within(error, label);
    }
  };
  const isPlain =
    value.kind === 'scalar' && rivals.length === 0 && !member.access && !member.setsSpecified;
  const plainTag = isPlain ? ownTag(member.number, value) : NO_TAG;
  const readPlain = isPlain ? value.codec.read : undefined;
  return { member, key, label, replaces, wireTypes, plainTag, readPlain, read: readAny };
}
