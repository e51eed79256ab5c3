import { tooDeep } from '../../errors/fault.js';
import {
  isMergeable,
  membersOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
} from '../../plan/plan.js';
import { accepts, ownTag, wireTypesOf } from '../../plan/wire-types.js';
import { make } from '../../types/recipes.js';
import { skipFrom } from '../../wire/skip.js';
import { NO_TAG, tagOf } from '../../wire/tags.js';
import { composeMemberReader } from '../composed/member-reader.js';
import type { CodecOf } from '../context.js';
import { checkMergeTarget, isInitial, rivalsOf, withinMember } from '../instances.js';
import { readOtherField } from '../other-fields.js';
import { isExposed, runsUserCode, watch, writableValue } from '../ownership.js';
import { creation, reset } from './creation.js';
import { claim, inBody, spend, tagAhead, viaReader } from './cursor.js';
import { FieldReaderSource, type Case } from './field-readers.js';
import { hasPlainName, isInline, unionOf, valueOf } from './inline.js';
import { js, type Code, type Fragment, type Generate, type Refer } from './source.js';

/**
 * Each class gets its own functions for its base levels too, so that each store sees one shape.
 * @param sample An instance from the constructor, if one has been made.
 */
export function generateReader(plan: ClassPlan, codecOf: CodecOf, sample?: object): Generate {
  return (refer) => new ClassReaderSource(refer, plan, codecOf).source(sample);
}

function tagsOf(number: number, wireTypes: number): number[] {
  return [0, 1, 2, 3, 5]
    .filter((type) => accepts(wireTypes, type))
    .map((type) => tagOf(number, type));
}

/** Fields mostly come in order, so each case tries the next one's tag before going round again. */
function switchOver(expected: readonly Case[], unusual: readonly Case[]): Fragment {
  const all = [...expected, ...unusual.filter(({ tags }) => tags.length > 0)];
  return all.map(({ tags, body }, index) => {
    const nextTag = expected[index + 1]?.tags[0];
    const next = nextTag && tagAhead(nextTag);
    const setTag = expected[index + 1]?.readsTag && js`tag = ${nextTag};`;
    const onward = next ? [js`if (!(${next.isNext})) continue;`, next.skip, setTag] : js`continue;`;
    return [tags.map((tag) => js`case ${tag}:`), body, onward];
  });
}

class ClassReaderSource extends FieldReaderSource {
  private readonly members: MemberPlan[];

  constructor(
    refer: Refer,
    private readonly plan: ClassPlan,
    codecOf: CodecOf,
  ) {
    super(refer, codecOf, !plan.callbacks.beforeDeserialization);
    this.members = membersOf(plan);
  }

  source(sample: object | undefined): Code {
    const { plan, refer } = this;
    const call = (callback: unknown): Fragment => !!callback && js`${refer(callback)}(object);`;
    const { declarations, create } = creation(refer, plan, sample);
    const subLevels = plan.levels.map(
      (_, depth) =>
        depth > 0 &&
        js`const readLevel${depth} = function (reader, endTag, object, merging) {
          ${this.level(depth)}
        };`,
    );
    return js`${[declarations, subLevels]}
      return function read(reader, endTag, object, isBlank) {
        if (--reader.depthLeft < 0) ${refer(tooDeep)}(reader.pos);
        ${claim(1)}
        const merging = object !== undefined && isBlank !== true;
        if (merging) {
          ${refer(checkMergeTarget)}(${refer(plan)}, object);
        } else {
          ${spend(js`${refer(this.codecOf(plan.type, plan.level))}.footprint.bytes | 0`)}
          ${create}
        }
        ${runsUserCode(plan) && js`${refer(watch)}(reader, ${refer(plan)}, object, merging);`}
        ${call(plan.callbacks.beforeDeserialization)}
        ${this.level(0)}
        ${call(plan.callbacks.afterDeserialization)}
        reader.depthLeft++;
        return object;
      };`;
  }

  private level(depth: number): Code {
    const { plan, refer } = this;
    const level = plan.levels[depth];
    const { members, next } = level;
    const cases = members.map((member) => this.member(member, level));
    if (next) {
      const own = ownTag(next.number, next);
      const others = tagsOf(next.number, wireTypesOf(next, level.dialect)).filter(
        (tag) => tag !== own,
      );
      cases.unshift([own, ...others].map((tag) => this.subType(tag, depth + 1)));
    }
    return js`const { bytes, end } = reader;
      let { pos } = reader;
      let tag, value, items, count, member, item = -1;
      ${next && js`let isNextSeen = false;`}
      ${members.map(({ replaces, number }) => replaces !== 'never' && js`let isSeen${number} = false;`)}
      try {
        for (;;) {
          member = -1;
          if (pos >= end && endTag === ${NO_TAG}) break;
          if (pos < end && (tag = bytes[pos]) < 128) {
            pos++;
          } else if (pos + 1 < end && bytes[pos + 1] < 128) {
            tag = (tag & 127) | (bytes[pos + 1] << 7);
            pos += 2;
          } else {
            ${viaReader(js`tag = reader.nextTag(endTag);`)}
          }
          switch (tag) {
            ${switchOver(
              cases.map(([usual]) => usual),
              cases.flatMap(([, ...others]) => others),
            )}
          }
          if (tag === endTag || tag === ${NO_TAG}) break;
          ${this.stray(level)}
        }
      } catch (error) {
        throw ${refer(withinMember)}(error, ${refer(plan)}, member, item, object);
      }
      reader.pos = pos;`;
  }

  private subType(tag: number, depth: number): Case {
    const read = (endTag: number): Code =>
      js`readLevel${depth}(reader, ${endTag}, object, merging || isNextSeen);`;
    return {
      tags: [tag],
      body: js`member = -1;
        if (--reader.depthLeft < 0) ${this.refer(tooDeep)}(pos);
        ${inBody(tag, read)}
        reader.depthLeft++;
        isNextSeen = true;`,
    };
  }

  /** Deals with a tag that has no case. Skipping at once takes half the time of `other`. */
  private stray(level: LevelPlan): Code {
    const other = this.other(level, js`false`);
    if (this.plan.extensible) return other;
    const known = [...level.members, ...level.subTypes].map(({ number }) => js`case ${number}:`);
    return js`${known.length > 0 && js`switch (tag >>> 3) {\n${[known, other]}\ncontinue;\n}`}
      pos = ${this.refer(skipFrom)}(reader, pos, tag);`;
  }

  /** Reads an unknown field, or a member that comes with an unusual wire type. */
  private other(level: LevelPlan, replace: Code): Code {
    const { refer } = this;
    const context = js`${refer(this.plan)}, ${refer(level)}, ${refer(this.codecOf)}`;
    return viaReader(js`${refer(readOtherField)}(reader, tag, object, ${replace}, ${context});`);
  }

  /** The value that the field is merged into. */
  private held(member: MemberPlan): Code {
    const { refer } = this;
    const writable = js`${refer(writableValue)}(reader, ${refer(member)}, object, ${refer(this.codecOf)})`;
    if (isExposed(this.plan)) return writable;
    const union = unionOf(member);
    const own = union
      ? js`${union}?.case === ${member.key as string} ? ${union}.value : undefined`
      : js`${valueOf(refer, member)} ?? undefined`;
    return js`merging ? ${writable} : ${own}`;
  }

  /** The case for the tag that the member is written with, and then any others. */
  private member(member: MemberPlan, level: LevelPlan): Case[] {
    const { refer } = this;
    const { number, value, replaces } = member;
    const index = this.members.indexOf(member);
    const tracksFirst = replaces !== 'never';
    const isFresh =
      replaces === 'unlessMerging' &&
      js` && (!merging || ${refer(isInitial)}(reader, ${refer(this.plan)}, ${index}, object))`;
    const replace = tracksFirst ? js`!isSeen${number}${isFresh}` : js`false`;
    const markSeen = tracksFirst && js`isSeen${number} = true;`;
    const allTags = tagsOf(number, wireTypesOf(value, level.dialect));
    const delegating = (tags: number[], read: Code): Case => ({
      tags,
      body: js`member = -1;\n${[read, markSeen]}`,
      readsTag: true,
    });
    const composed = (tags: number[]): Case => {
      const composedReader = refer(make(composeMemberReader, member, level, this.codecOf));
      return delegating(
        tags,
        viaReader(
          js`${composedReader}.read(reader, tag, object, ${replace}, ${isExposed(this.plan) ? js`true` : js`merging`});`,
        ),
      );
    };
    const rivals = rivalsOf(member, level);
    const union = unionOf(member);
    const isPlain =
      (hasPlainName(member) || !!union) &&
      !member.setsSpecified &&
      rivals.every((rival) => hasPlainName(rival) && !rival.writesNull) &&
      (isInline(value) || !tracksFirst);
    if (!isPlain) return [composed(allTags)];
    const store = union
      ? js`${union} = { case: ${member.key as string}, value };`
      : js`${valueOf(refer, member)} = value;`;
    const existing = js`${tracksFirst && js`${replace} ? undefined : `}(${isMergeable(value) && this.held(member)})`;
    const cases = this.field(number, value, existing, level.dialect);
    if (!cases) return [composed(allTags)];
    const clearRivals = rivals.map(
      (rival) => js`if (${valueOf(refer, rival)} != null) ${reset(refer, rival)}`,
    );
    const generated = cases.map(({ tags, body }) => ({
      tags,
      body: js`member = ${index};
        ${[body, clearRivals]}
        ${store}
        ${markSeen}`,
    }));
    const otherTags = allTags.filter((tag) => !cases.some(({ tags }) => tags.includes(tag)));
    if (otherTags.length === 0) return generated;
    if ('container' in value && value.container !== 'array')
      return [...generated, composed(otherTags)];
    // The other framing has to share the record of the first occurrence.
    return tracksFirst
      ? [...generated, delegating(otherTags, this.other(level, replace))]
      : generated;
  }
}
