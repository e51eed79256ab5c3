import { tooDeep, within } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import { ownGuardTester } from '../../plan/guards.js';
import { membersOf, type ClassPlan } from '../../plan/plan.js';
import { ownTag } from '../../plan/wire-types.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import type { Writer } from '../../wire/writer.js';
import { isAlwaysRouted, type ClassCodec, type CodecOf } from '../context.js';
import { checkOneof, oneofsOf } from '../instances.js';
import { unknownFieldsKey, writeUnknownFields, writeUnknownSubType } from '../unknown-fields.js';
import { stepsOf, writeStep } from './write-steps.js';

/** `wanted` holds the answers of the guards, for a class that has any. */
type WriteLevel = (
  writer: Writer,
  pos: number,
  owner: object,
  wanted: (boolean | undefined)[] | undefined,
) => number;

export function composeClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  const { plan } = codec;
  const { type: ownType } = plan;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const mayHaveOwnGuard = ownGuardTester(plan);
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
    beforeSerialization?.(owner);
    const asks = codec.mayHaveGuards || mayHaveOwnGuard(owner, type);
    pos = writeFields(writer, pos, owner, asks ? codec.askGuards(owner) : undefined);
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
  const steps = stepsOf(level, codecOf);
  // The last entry matches no key, and keeps the loop below from reading past the end.
  const keys = [...steps.map(({ listedKey }) => listedKey), undefined];
  const oneofs = oneofsOf(level);
  const checkOneofs = (owner: object): void => oneofs.forEach((group) => checkOneof(group, owner));
  const writeNext = next && composeLevelWriter(plan, depth + 1, codecOf);
  const hasUnknownSubType = level.unknownSubType === plan.type;
  const unknownKey = plan.extensible && unknownFieldsKey(level.type);
  return (writer, pos, owner, wanted) => {
    if (next) {
      const tag = ownTag(next.number, next);
      const start = writeTag(writer, pos, tag) + (next.group ? 0 : 1);
      const end = writeNext!(writer, start, owner, wanted);
      pos = next.group ? writeTag(writer, end, tag + 1) : endLength(writer, start, end);
    }
    if (hasUnknownSubType) pos = writeUnknownSubType(writer, pos, owner, plan.type);
    let index = 0;
    // Each has a bit for each oneof: of those with a value, and of those with more than one.
    let chosen = 0;
    let clashes = 0;
    try {
      // A closure serves every class, so V8 has to search for `owner[key]`, except in this loop.
      // It takes the members for as long as the object lists them in the order of their numbers.
      for (const key in owner) {
        if (wanted) break;
        if (key !== keys[index]) continue;
        const value = (owner as Properties)[key];
        const step = steps[index];
        if (value !== undefined || step.isMandatory) {
          clashes |= chosen & step.oneofBit;
          chosen |= step.oneofBit;
          pos = writeStep(writer, pos, step, value, false);
        }
        index++;
      }
      for (; index < steps.length; index++) {
        const step = steps[index];
        const isWanted = wanted?.[first + step.memberIndex];
        let value;
        if (isWanted !== false)
          value = step.get ? step.get(owner) : (owner as Properties)[step.key];
        if (value === undefined && !step.isMandatory) continue;
        clashes |= chosen & step.oneofBit;
        chosen |= step.oneofBit;
        pos = writeStep(writer, pos, step, value, !!isWanted);
      }
    } catch (error) {
      // What is wrong with a oneof comes first, as in generated code.
      checkOneofs(owner);
      throw within(error, steps[index]?.label ?? '', owner);
    }
    if (clashes !== 0) checkOneofs(owner);
    return unknownKey ? writeUnknownFields(writer, pos, owner, unknownKey) : pos;
  };
}
