import { tooDeep, within } from '../../errors/fault.js';
import { askGuard, hasGuard } from '../../plan/guards.js';
import type { ClassPlan, LevelPlan, MemberPlan } from '../../plan/plan.js';
import type { Write } from '../../wire/write.js';
import type { ClassCodec, CodecOf } from '../context.js';
import { checkOneof, getMember, oneofsOf } from '../instances.js';
import { unknownFieldsKey, writeUnknownFields } from '../unknown-fields.js';
import { framedWriter } from './field.js';
import { composeField } from './values.js';

export function composeClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  const { plan } = codec;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const writeFields = composeLevelWriter(plan, 0, codecOf);
  return (writer, pos, value) => {
    const owner = value as object;
    const type = owner?.constructor;
    if (type !== plan.type) {
      const routed = codec.route(owner, type);
      if (routed !== codec) return routed.write(writer, pos, owner);
    }
    if ((writer.depthLeft -= plan.levels.length) < 0) tooDeep();
    beforeSerialization?.(owner);
    pos = writeFields(writer, pos, owner);
    afterSerialization?.(owner);
    writer.depthLeft += plan.levels.length;
    return pos;
  };
}

/** As in protobuf-net: the subtype first, then the members by number, then unknown fields. */
export function composeLevelWriter(
  plan: ClassPlan,
  depth: number,
  codecOf: CodecOf,
): Write<object> {
  const level = plan.levels[depth];
  const { next } = level;
  const steps = level.members.map((member) => composeMemberWriter(member, level, plan, codecOf));
  for (const group of oneofsOf(level).reverse()) {
    steps.unshift((_, pos, owner) => (checkOneof(group, owner), pos));
  }
  if (next) {
    const write = composeLevelWriter(plan, depth + 1, codecOf) as Write;
    steps.unshift(framedWriter(next.number, next.group, { write }));
  }
  if (plan.extensible) {
    const key = unknownFieldsKey(level.type);
    steps.push((writer, pos, owner) => writeUnknownFields(writer, pos, owner, key));
  }
  return (writer, pos, owner) => {
    for (let index = 0; index < steps.length; index++) pos = steps[index](writer, pos, owner);
    return pos;
  };
}

export function composeMemberWriter(
  member: MemberPlan,
  level: LevelPlan,
  plan: ClassPlan,
  codecOf: CodecOf,
): Write<object> {
  const { write } = composeField(member.number, member.value, level.dialect, codecOf);
  // A plain object lacks the guards of its class, and a zero that it left off would not come back.
  const isOmitted = hasGuard(member, plan.type.prototype) ? undefined : member.isOmitted;
  return (writer, pos, owner) => {
    try {
      const isWanted = askGuard(member, owner);
      if (isWanted === false) return pos;
      const value = getMember(member, owner);
      if (value === undefined || (value === null && !member.writesNull)) return pos;
      return isWanted || !isOmitted?.(value) ? write(writer, pos, value) : pos;
    } catch (error) {
      throw within(error, member.label, owner);
    }
  };
}
