import { propertyOf } from '../../contracts/declarations.js';
import { tooDeep, within } from '../../errors/fault.js';
import type { Union } from '../../plan/access.js';
import {
  membersOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
  type ScalarPlan,
} from '../../plan/plan.js';
import { ownTag } from '../../plan/wire-types.js';
import { writeString } from '../../wire/write-string.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import type { Writer } from '../../wire/writer.js';
import { isAlwaysRouted, type ClassCodec, type CodecOf } from '../context.js';
import { checkOneof, getMember, oneofsOf, refuseAbsent } from '../instances.js';
import { unknownFieldsKey, writeUnknownFields, writeUnknownSubType } from '../unknown-fields.js';
import { gatherer, propertiesOf } from './gather.js';
import { composeField } from './values.js';

/** It gets either the members' `values`, or what the guards answered about them. */
type WriteLevel = (
  writer: Writer,
  pos: number,
  owner: object,
  values: readonly unknown[] | undefined,
  wanted: (boolean | undefined)[] | undefined,
) => number;

// A callback of a nested message may change its holder, whose gathered values are then out of date.
let callbacksRun = 0;

export function composeClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  const { plan } = codec;
  const { type: ownType } = plan;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const hasCallbacks = !!(beforeSerialization ?? afterSerialization);
  const gather = gatherer(plan);
  const isChecked = isAlwaysRouted(plan);
  const depth = plan.levels.length;
  const writeFields = composeLevelWriter(plan, 0, codecOf);
  return (writer, pos, value) => {
    const owner = value as object;
    const type = owner?.constructor;
    if (type !== ownType || isChecked) {
      const routed = codec.route(owner, type);
      if (routed !== codec) return routed.write(writer, pos, owner);
    }
    if ((writer.depthLeft -= depth) < 0) tooDeep();
    if (hasCallbacks) callbacksRun = (callbacksRun + 1) | 0;
    beforeSerialization?.(owner);
    // The prototype of a subclass that is no contract may have guards.
    const isKnown = !codec.mayHaveGuards && (type === ownType || type === Object);
    const values = isKnown ? gather(owner) : undefined;
    pos = writeFields(writer, pos, owner, values, values ? undefined : codec.askGuards(owner));
    afterSerialization?.(owner);
    writer.depthLeft += depth;
    return pos;
  };
}

/** As in protobuf-net: the subtype first, then the members by number, then unknown fields. */
function composeLevelWriter(plan: ClassPlan, depth: number, codecOf: CodecOf): WriteLevel {
  const level = plan.levels[depth];
  const { next } = level;
  const first = membersOf({ levels: plan.levels.slice(0, depth) }).length;
  const properties = propertiesOf(plan);
  const slotOf = (member: MemberPlan): number => properties.indexOf(propertyOf(member));
  const members = level.members.map((each) => composeMember(each, slotOf(each), level, codecOf));
  const oneofs = oneofsOf(level).map((group) => oneofChecker(group, group.map(slotOf)));
  const writeNext = next && composeLevelWriter(plan, depth + 1, codecOf);
  const hasUnknownSubType = level.unknownSubType === plan.type;
  const unknownKey = plan.extensible && unknownFieldsKey(level.type);
  return (writer, pos, owner, values, wanted) => {
    const callbacksBefore = callbacksRun;
    if (next) {
      const tag = ownTag(next.number, next);
      const start = writeTag(writer, pos, tag) + (next.group ? 0 : 1);
      const end = writeNext!(writer, start, owner, values, wanted);
      pos = next.group ? writeTag(writer, end, tag + 1) : endLength(writer, start, end);
    }
    if (hasUnknownSubType) pos = writeUnknownSubType(writer, pos, owner, plan.type);
    for (let index = 0; index < oneofs.length; index++) oneofs[index](owner, values);
    let index = 0;
    try {
      for (; index < members.length; index++) {
        const member = members[index];
        let value, isWanted;
        if (values === undefined || callbacksRun !== callbacksBefore) {
          isWanted = wanted?.[first + index];
          if (isWanted !== false) value = getMember(level.members[index], owner);
        } else {
          value = values[member.slot];
          if (member.caseName !== undefined && value != null) {
            value = (value as Union).case === member.caseName ? (value as Union).value : undefined;
          }
        }
        if (value === undefined || (value === null && !member.writesNull)) {
          if (member.isMandatory) refuseAbsent();
          continue;
        }
        if (!isWanted && (value === member.omitted || member.isOmitted?.(value))) continue;
        const { tag, message } = member;
        if (tag === 0) {
          pos = member.write(writer, pos, value);
          continue;
        }
        pos = writeTag(writer, pos, tag);
        if (message) pos = endLength(writer, pos + 1, message.write(writer, pos + 1, value));
        else if (member.isText && typeof value === 'string') pos = writeString(writer, pos, value);
        else pos = member.write(writer, pos, value);
      }
    } catch (error) {
      throw within(error, level.members[index].label, owner);
    }
    return unknownKey ? writeUnknownFields(writer, pos, owner, unknownKey) : pos;
  };
}

/** Gathered values show at a glance that most objects need no closer look. */
function oneofChecker(
  group: readonly MemberPlan[],
  slots: readonly number[],
): (owner: object, values: readonly unknown[] | undefined) => void {
  const cases = group[0].union === undefined ? undefined : group.map(({ key }) => key);
  return (owner, values) => {
    if (values && cases) {
      const held = values[slots[0]] as Union | undefined;
      if (held == null || (held.value != null && cases.includes(held.case))) return;
    } else if (values) {
      let count = 0;
      for (let index = 0; index < slots.length; index++) {
        if (values[slots[index]] !== undefined) count++;
      }
      if (count < 2) return;
    }
    checkOneof(group, owner);
  };
}

/** A scalar or a message needs no closure of its own after its `tag`. Any other value has the tag 0. */
function composeMember(member: MemberPlan, slot: number, level: LevelPlan, codecOf: CodecOf) {
  const { number, key, union, value, isOmitted } = member;
  const codec = value.kind === 'scalar' ? value.codec : undefined;
  const isFramed = value.kind === 'message' && !value.group;
  // Where `===` finds the value that is left off, comparing is faster than calling.
  const isCompared = !!isOmitted && !!codec && !codec.identity && !!member.absent;
  return {
    slot,
    caseName: union === undefined ? undefined : key,
    writesNull: !!member.writesNull,
    isMandatory: !!member.isMandatory,
    omitted: isCompared ? member.absent() : undefined,
    isOmitted: isCompared ? undefined : isOmitted,
    tag: codec || isFramed ? ownTag(number, value as ScalarPlan) : 0,
    message: isFramed ? codecOf(value.type, value.level) : undefined,
    isText: codec?.primitive === 'string',
    write: (codec ?? composeField(number, value, level.dialect, codecOf)).write,
  };
}
