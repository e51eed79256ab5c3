import { propertyOf, type Key } from '../../contracts/declarations.js';
import type { Union } from '../../plan/access.js';
import {
  hasPlainProperty,
  type LevelPlan,
  type MemberPlan,
  type ScalarPlan,
} from '../../plan/plan.js';
import { ownTag } from '../../plan/wire-types.js';
import { writeString } from '../../wire/write-string.js';
import { endLength, writeTag, type Write } from '../../wire/write.js';
import type { Writer } from '../../wire/writer.js';
import type { Body, CodecOf } from '../context.js';
import { oneofsOf, refuseAbsent } from '../instances.js';
import { composeField } from './values.js';

/** How to write one member, or the cases of a union that follow each other. */
export interface Step {
  readonly memberIndex: number;
  readonly label: string;
  readonly key: Key;
  /** The key, if `owner[key]` is the way to the value. Otherwise `get` is. */
  readonly listedKey: Key | undefined;
  readonly get: ((owner: object) => unknown) | undefined;
  /** Oneofs may share a bit, since a clash only leads to the real check. */
  readonly oneofBit: number;
  readonly isMandatory: boolean;
  readonly writesNull: boolean;
  /** The value that is left off, where `===` finds it. That is faster than calling `isOmitted`. */
  readonly omitted: unknown;
  readonly isOmitted: MemberPlan['isOmitted'];
  /** For a scalar or a message, the tag that comes before `write` or `message`. Otherwise 0. */
  readonly tag: number;
  readonly message: Body | undefined;
  readonly isText: boolean;
  readonly write: Write;
}

export function writeStep(
  writer: Writer,
  pos: number,
  step: Step,
  value: unknown,
  keepsZero: boolean,
): number {
  if (value === undefined || (value === null && !step.writesNull)) {
    return step.isMandatory ? refuseAbsent() : pos;
  }
  if (!keepsZero && (value === step.omitted || step.isOmitted?.(value))) return pos;
  const { tag, message } = step;
  if (tag === 0) return step.write(writer, pos, value);
  pos = writeTag(writer, pos, tag);
  if (message) return endLength(writer, pos + 1, message.write(writer, pos + 1, value));
  if (step.isText && typeof value === 'string') return writeString(writer, pos, value);
  return step.write(writer, pos, value);
}

export function stepsOf(level: LevelPlan, codecOf: CodecOf): Step[] {
  const { members, dialect } = level;
  const oneofs = oneofsOf(level).map(([{ oneof }]) => oneof);
  const stepOf = (member: MemberPlan, memberIndex: number): Step => {
    const { number, key, value, access, isOmitted, oneof } = member;
    const codec = value.kind === 'scalar' ? value.codec : undefined;
    const field = composeField(number, value, dialect, codecOf);
    const isCompared = !!isOmitted && !!codec && !codec.identity && !!member.absent;
    return {
      memberIndex,
      label: member.label,
      key,
      listedKey: access ? undefined : key,
      get: access?.get,
      oneofBit: oneof === undefined ? 0 : 1 << (oneofs.indexOf(oneof) % 30),
      isMandatory: !!member.isMandatory,
      writesNull: !!member.writesNull,
      omitted: isCompared ? member.absent() : undefined,
      isOmitted: isCompared ? undefined : isOmitted,
      tag: codec || field.message ? ownTag(number, value as ScalarPlan) : 0,
      message: field.message,
      isText: codec?.primitive === 'string',
      write: (codec ?? field).write,
    };
  };
  const steps = members.map(stepOf);
  return members.flatMap((member, index) => {
    if (member.union === undefined || !hasPlainProperty(member)) return steps[index];
    if (members[index - 1]?.union === member.union) return [];
    let end = index;
    while (members[end]?.union === member.union) end++;
    return unionStep(member, steps.slice(index, end));
  });
}

/** Takes the union itself, and writes its case if that is one of `cases`. */
function unionStep(first: MemberPlan, cases: readonly Step[]): Step {
  const key = propertyOf(first);
  const write: Write = (writer, pos, held) => {
    const { case: name, value } = held as Union;
    for (let index = 0; index < cases.length; index++) {
      if (cases[index].key === name && value != null) {
        return writeStep(writer, pos, cases[index], value, true);
      }
    }
    // The getters refuse a wrong union, and know which cases take null.
    const step = cases.find(({ get }) => get!({ [key]: held }) !== undefined);
    return step ? writeStep(writer, pos, step, value, true) : pos;
  };
  const plain = { get: undefined, oneofBit: 0, writesNull: false, tag: 0 };
  return { ...cases[0], ...plain, key, listedKey: key, write };
}
