import { within } from '../../errors/fault.js';
import { isMergeable, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import type { Reader } from '../../wire/reader.js';
import type { CodecOf } from '../context.js';
import { getMember, rivalsOf, storeMember } from '../instances.js';
import { writableValue } from '../ownership.js';
import type { Field } from './field.js';
import { composeField } from './values.js';

/** Reads a field of any kind into its member, whatever the object holds already. */
export interface MemberReader {
  readonly field: Field;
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

export function composeMemberReader(
  member: MemberPlan,
  level: LevelPlan,
  codecOf: CodecOf,
): MemberReader {
  const field = composeField(member.number, member.value, level.dialect, codecOf);
  const merges = isMergeable(member.value);
  const rivals = rivalsOf(member, level);
  const read: MemberReader['read'] = (reader, tag, owner, replace, mayBeShared) => {
    try {
      let existing;
      if (merges && !replace) {
        existing = mayBeShared
          ? writableValue(reader, member, owner, codecOf)
          : getMember(member, owner);
      }
      storeMember(member, rivals, owner, field.read(reader, tag, existing ?? undefined));
    } catch (error) {
      throw within(error, member.label);
    }
  };
  return { field, read };
}
