import { tooDeep } from '../../errors/fault.js';
import { membersOf, type ClassPlan, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { accepts, wireTypesOf } from '../../plan/wire-types.js';
import type { Reader } from '../../wire/reader.js';
import { NO_TAG, tagOf } from '../../wire/tags.js';
import {
  composeMemberReader,
  memberReaders,
  readStrayField,
  readSubType,
  type MemberReader,
} from '../composed/class-reader.js';
import type { CodecOf, ReadClass } from '../context.js';
import { checkMergeTarget, rivalsOf, setMember, sharedAbsentValue } from '../instances.js';
import { FieldReaderSource, takeTag, viaReader, type Case } from './field-readers.js';
import { hasPlainName, isInline, lazily } from './shapes.js';
import { js, type Code, type Fragment } from './source.js';

/**
 * Each class gets its own functions for its base levels too, so that each store sees one shape.
 * In the source, `o` is the object and `m` the member for an error.
 */
export function generateClassReader(plan: ClassPlan, codecOf: CodecOf): ReadClass {
  return new ClassReaderSource(plan, codecOf).compileReader();
}

function tagsOf(number: number, wireTypes: number): number[] {
  return [0, 1, 2, 3, 5]
    .filter((type) => accepts(wireTypes, type))
    .map((type) => tagOf(number, type));
}

/** Fields mostly come in order, so each case tries the next one's tag before going round again. */
function switchOver(expected: readonly Case[], unusual: readonly Case[]): Fragment {
  const labels = (tags: readonly number[]): Fragment => tags.map((tag) => js`\ncase ${tag}:`);
  return [
    expected.map(({ tags, body }, index) => {
      const nextTag = expected[index + 1]?.tags[0];
      const onward = nextTag
        ? js`if (!(${takeTag(nextTag)})) continue; tag = ${nextTag};`
        : js`continue;`;
      return js`${labels(tags)} ${body}\n${onward}`;
    }),
    unusual.map(({ tags, body }) => tags.length > 0 && js`${labels(tags)} ${body} continue;`),
  ];
}

class ClassReaderSource extends FieldReaderSource {
  constructor(
    private readonly plan: ClassPlan,
    codecOf: CodecOf,
  ) {
    super(codecOf, !plan.callbacks.beforeDeserialization);
  }

  compileReader(): ReadClass {
    const { plan } = this;
    const create = plan.options.skipConstructor
      ? js`Object.create(${this.ref(plan.type.prototype)})`
      : js`new ${this.ref(plan.type)}()`;
    const subLevels = plan.levels.map(
      (_, depth) =>
        depth > 0 &&
        js`const level${depth} = function (r, endTag, o, merging) {${this.level(depth)}\n};\n`,
    );
    return this.compile(js`${subLevels}return function read(r, endTag, o, isBlank) {
if (--r.depthLeft < 0) ${this.ref(tooDeep)}(r.pos);
r.claim(1);
const merging = o !== undefined && isBlank !== true;
if (merging) ${this.ref(checkMergeTarget)}(${this.ref(plan)}, o);
else { o ??= ${create};${membersOf(plan).map((member) => this.reset(member))} }
${this.callIfAny(plan.callbacks.beforeDeserialization)}${this.level(0)}
${this.callIfAny(plan.callbacks.afterDeserialization)}
r.depthLeft++;
return o;
}`);
  }

  private reset(member: MemberPlan): Fragment {
    if (!member.absent) return false;
    const shared = sharedAbsentValue(member);
    // A Map cannot tell -0 from 0, so neither can `ref`.
    let value =
      shared && !Object.is(shared.value, -0)
        ? this.ref(shared.value)
        : js`${this.ref(member.absent)}()`;
    if (!shared && Array.isArray(member.absent())) value = js`[]`;
    if (hasPlainName(member)) return js`\no[${member.key}] = ${value};`;
    return js`\n${this.ref(setMember)}(${this.ref(member)}, o, ${value});`;
  }

  private level(depth: number): Code {
    const level = this.plan.levels[depth];
    const { members, next } = level;
    const expected: Case[] = [];
    const unusual: Case[] = [];
    if (next) {
      const read = js`${this.ref(readSubType)}(r, tag, level${depth + 1}, o, merging || isNextSeen);`;
      expected.push({
        tags: tagsOf(next.number, wireTypesOf(next, level.dialect)),
        body: js`m = -1; ${viaReader(read)} isNextSeen = true;`,
      });
    }
    members.forEach((member, index) => {
      const [usual, ...others] = this.member(member, index, level);
      expected.push(usual);
      unusual.push(...others);
    });
    const seenFlags = members.map(
      ({ replaces }, index) => replaces !== 'never' && js`, seen${index} = false`,
    );
    const loop = js`for (;;) {
m = -1;
if (p >= end && endTag === ${NO_TAG}) break;
if (p < end && (tag = b[p]) < 128) p++; else ${viaReader(js`tag = r.nextTag(endTag);`)}
switch (tag) {${switchOver(expected, unusual)}
}
if (tag === endTag || tag === ${NO_TAG}) break;
${viaReader(js`${this.ref(this.otherFieldReader(level))}(r, tag, o);`)}
}`;
    const labels = members.map((member) => member.label);
    return js`
const b = r.bytes, end = r.end;
let p = r.pos, tag, v, l, n, m, i = -1, isNextSeen = false${seenFlags};
${this.locatingFaults(labels, loop)}
r.pos = p;`;
  }

  /** Reads what has no `case`: unknown fields, and members that come with an unusual wire type. */
  private otherFieldReader(level: LevelPlan): (reader: Reader, tag: number, owner: object) => void {
    let readers: Map<number, MemberReader> | undefined;
    return (reader, tag, owner) => {
      const found = (readers ??= memberReaders(level, this.codecOf)).get(tag >>> 3);
      if (found && accepts(found.wireTypes, tag)) found.read(reader, tag, owner, false);
      else readStrayField(reader, tag, owner, this.plan, level, found);
    };
  }

  /** The case for the tag that the member is written with, and then any others. */
  private member(member: MemberPlan, index: number, level: LevelPlan): Case[] {
    const { number, value, replaces } = member;
    const tracksFirst = replaces !== 'never';
    const replace = tracksFirst
      ? js`!seen${index}${replaces === 'unlessMerging' && js` && !merging`}`
      : js`false`;
    const markSeen = tracksFirst && js`seen${index} = true;`;
    const compose = (): MemberReader => composeMemberReader(member, level, this.codecOf);
    const composedCase = (tags: number[], read: MemberReader['read']): Case => ({
      tags,
      body: js`m = -1; ${viaReader(js`${this.ref(read)}(r, tag, o, ${replace});`)} ${markSeen}`,
    });
    const rivals = rivalsOf(member, level);
    const isPlain =
      hasPlainName(member) &&
      !member.setsSpecified &&
      rivals.every((rival) => hasPlainName(rival) && !rival.writesNull);
    const property = js`o[${String(member.key)}]`;
    const existing = js`${tracksFirst && js`${replace} ? undefined : `}${property} ?? undefined`;
    const isGenerated = isPlain && (isInline(value) || !tracksFirst);
    const cases = isGenerated && this.field(number, value, existing, level.dialect);
    if (!cases) {
      const { wireTypes, read } = compose();
      return [composedCase(tagsOf(number, wireTypes), read)];
    }
    const clearRivals = rivals.map(
      (rival) => js`if (o[${rival.key as string}] != null) { ${this.reset(rival)} }`,
    );
    const all = cases.map(({ tags, body }) => ({
      tags,
      body: js`m = ${index}; ${body} ${clearRivals} ${property} = v; ${markSeen}`,
    }));
    if (value.kind === 'scalar' || !tracksFirst) return all;
    // The other framing has to share the record of the first occurrence.
    const tags = tagsOf(number, wireTypesOf(value, level.dialect));
    const otherTags = tags.filter((tag) => tag !== cases[0].tags[0]);
    const readOther = lazily(() => compose().read);
    return [...all, composedCase(otherTags, readOther)];
  }
}
