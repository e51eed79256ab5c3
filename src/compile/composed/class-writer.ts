import { tooDeep, within } from '../../errors/fault.js';
import { askGuard } from '../../plan/guards.js';
import { membersOf, type ClassPlan, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import { LENGTH, START_GROUP, tagOf } from '../../wire/tags.js';
import type { Writer } from '../../wire/writer.js';
import { isAlwaysRouted, type ClassCodec, type CodecOf } from '../context.js';
import { checkOneof, getMember, oneofsOf } from '../instances.js';
import { unknownFieldsKey, writeUnknownFields } from '../unknown-fields.js';
import { composeField } from './values.js';

/** `wanted` holds the answers of the guards, for a class that has any. */
type Step = (
  writer: Writer,
  pos: number,
  owner: object,
  wanted: (boolean | undefined)[] | undefined,
) => number;

export function composeClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  const { plan, mayHaveGuards } = codec;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const isChecked = isAlwaysRouted(plan);
  const writeFields = composeLevelWriter(plan, 0, codecOf);
  return (writer, pos, value) => {
    const owner = value as object;
    const type = owner?.constructor;
    if (type !== plan.type || isChecked) {
      const routed = codec.route(owner, type);
      if (routed !== codec) return routed.write(writer, pos, owner);
    }
    if ((writer.depthLeft -= plan.levels.length) < 0) tooDeep();
    beforeSerialization?.(owner);
    pos = writeFields(writer, pos, owner, mayHaveGuards ? codec.askGuards(owner) : undefined);
    afterSerialization?.(owner);
    writer.depthLeft += plan.levels.length;
    return pos;
  };
}

/** As in protobuf-net: the subtype first, then the members by number, then unknown fields. */
function composeLevelWriter(plan: ClassPlan, depth: number, codecOf: CodecOf): Step {
  const level = plan.levels[depth];
  const { next } = level;
  const first = membersOf({ levels: plan.levels.slice(0, depth) }).length;
  const steps = level.members.map((member, index) =>
    composeMemberWriter(member, first + index, level, codecOf),
  );
  for (const group of oneofsOf(level).reverse()) {
    steps.unshift((_, pos, owner) => (checkOneof(group, owner), pos));
  }
  if (next) {
    const write = composeLevelWriter(plan, depth + 1, codecOf);
    const tag = tagOf(next.number, next.group ? START_GROUP : LENGTH);
    steps.unshift((writer, pos, owner, wanted) => {
      const start = writeTag(writer, pos, tag) + (next.group ? 0 : 1);
      const end = write(writer, start, owner, wanted);
      return next.group ? writeTag(writer, end, tag + 1) : endLength(writer, start, end);
    });
  }
  if (plan.extensible) {
    const key = unknownFieldsKey(level.type);
    steps.push((writer, pos, owner) => writeUnknownFields(writer, pos, owner, key));
  }
  return (writer, pos, owner, wanted) => {
    for (let index = 0; index < steps.length; index++)
      pos = steps[index](writer, pos, owner, wanted);
    return pos;
  };
}

function composeMemberWriter(
  member: MemberPlan,
  index: number,
  level: LevelPlan,
  codecOf: CodecOf,
): Step {
  const { write } = composeField(member.number, member.value, level.dialect, codecOf);
  const { isOmitted } = member;
  return (writer, pos, owner, wanted) => {
    try {
      const isWanted = wanted ? wanted[index] : askGuard(member, owner);
      if (isWanted === false) return pos;
      const value = getMember(member, owner);
      if (value === undefined || (value === null && !member.writesNull)) return pos;
      return isWanted || !isOmitted?.(value) ? write(writer, pos, value) : pos;
    } catch (error) {
      throw within(error, member.label, owner);
    }
  };
}
