import { tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import { ownGuardTester } from '../../plan/guards.js';
import { membersOf, type ClassPlan, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import { ownTag } from '../../plan/wire-types.js';
import type { Writer } from '../../wire/writer.js';
import { isAlwaysRouted, type ClassCodec, type CodecOf } from '../context.js';
import { checkOneof, oneofsOf, refuseAbsent } from '../instances.js';
import { unknownFieldsKey, writeUnknownFields, writeUnknownSubType } from '../unknown-fields.js';
import { composeField } from './values.js';

/** `wanted` holds the answers of the guards, for a class that has any. */
type WriteLevel = (
  writer: Writer,
  pos: number,
  owner: object,
  wanted: (boolean | undefined)[] | undefined,
) => number;

export function composeClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  const { plan } = codec;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const mayHaveOwnGuard = ownGuardTester(plan);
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
    const asks = codec.mayHaveGuards || mayHaveOwnGuard(owner, type);
    pos = writeFields(writer, pos, owner, asks ? codec.askGuards(owner) : undefined);
    afterSerialization?.(owner);
    writer.depthLeft += plan.levels.length;
    return pos;
  };
}

/** As in protobuf-net: the subtype first, then the members by number, then unknown fields. */
function composeLevelWriter(plan: ClassPlan, depth: number, codecOf: CodecOf): WriteLevel {
  const level = plan.levels[depth];
  const { next } = level;
  const first = membersOf({ levels: plan.levels.slice(0, depth) }).length;
  const members = level.members.map((member) => composeMember(member, level, codecOf));
  const oneofs = oneofsOf(level);
  const writeNext = next && composeLevelWriter(plan, depth + 1, codecOf);
  const unknownKey = plan.extensible && unknownFieldsKey(level.type);
  return (writer, pos, owner, wanted) => {
    if (next) {
      const tag = ownTag(next.number, next);
      const start = writeTag(writer, pos, tag) + (next.group ? 0 : 1);
      const end = writeNext!(writer, start, owner, wanted);
      pos = next.group ? writeTag(writer, end, tag + 1) : endLength(writer, start, end);
    }
    if (level.unknownSubType === plan.type)
      pos = writeUnknownSubType(writer, pos, owner, plan.type);
    for (let index = 0; index < oneofs.length; index++) checkOneof(oneofs[index], owner);
    let index = 0;
    try {
      for (; index < members.length; index++) {
        const isWanted = wanted?.[first + index];
        const member = members[index];
        let value;
        if (isWanted !== false) {
          value = member.access ? member.access.get(owner) : (owner as Properties)[member.key];
        }
        if (value === undefined || (value === null && !member.writesNull)) {
          if (member.isMandatory) refuseAbsent();
          continue;
        }
        if (!isWanted && member.isOmitted?.(value)) continue;
        pos = member.write(writer, member.tag ? writeTag(writer, pos, member.tag) : pos, value);
      }
    } catch (error) {
      throw within(error, level.members[index].label, owner);
    }
    return unknownKey ? writeUnknownFields(writer, pos, owner, unknownKey) : pos;
  };
}

/** Most members are a scalar, which needs no closure but the codec's, after `tag`. */
function composeMember(member: MemberPlan, level: LevelPlan, codecOf: CodecOf) {
  const { number, key, value, access, writesNull, isOmitted, isMandatory } = member;
  const isScalar = value.kind === 'scalar';
  const { write } = isScalar ? value.codec : composeField(number, value, level.dialect, codecOf);
  const tag = isScalar ? ownTag(number, value) : 0;
  return { key, access, writesNull, isOmitted, isMandatory, write, tag };
}
