import { tooDeep, within, withinItem } from '../../errors/fault.js';
import type { ClassPlan, LevelPlan, MemberPlan, ScalarPlan } from '../../plan/plan.js';
import { countPacked } from '../../wire/packed.js';
import type { Reader } from '../../wire/reader.js';
import { LENGTH, NO_TAG, START_GROUP, tagOf } from '../../wire/tags.js';
import {
  composeMemberReader,
  memberReaders,
  readStrayField,
  readSubType,
  type MemberReader,
} from '../composed/class-reader.js';
import { accepts, messageWireTypes } from '../composed/field.js';
import type { CodecOf, ReadClass } from '../context.js';
import { construct, membersOf, setMember } from '../instances.js';
import { inlineValueOf, type InlineValue } from './shapes.js';
import { js, Scope, type Code, type Fragment } from './source.js';

/**
 * Each class gets its own functions for its base levels too, so that each store sees one shape.
 *
 * In the source: `r` is the reader, `o` the object, `v` a value, `l` a list, `e` the enclosing end,
 * and `m` and `i` the member and item for an error.
 */
export function generateClassReader(plan: ClassPlan, codecOf: CodecOf): ReadClass {
  return new ReaderSource(plan, codecOf).compileReader();
}

function cases(number: number, wireTypes: number): Fragment {
  return [0, 1, 2, 3, 5].map(
    (type) => accepts({ wireTypes }, type) && js`\ncase ${tagOf(number, type)}:`,
  );
}

class ReaderSource extends Scope {
  constructor(
    private readonly plan: ClassPlan,
    private readonly codecOf: CodecOf,
  ) {
    super();
  }

  compileReader(): ReadClass {
    const { plan } = this;
    const { beforeDeserialization, afterDeserialization } = plan.callbacks;
    const call = (callback: unknown): Fragment => !!callback && js`${this.ref(callback)}(o);`;
    const create = plan.options.skipConstructor
      ? js`${this.ref(construct)}(${this.ref(plan)})`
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
  if (!merging) {
    o ??= ${create};${membersOf(plan).map((member) => this.absentValue(member))}
  }
  ${call(beforeDeserialization)}${this.level(0)}
  ${call(afterDeserialization)}
  r.depthLeft++;
  return o;
}`);
  }

  private absentValue(member: MemberPlan): Fragment {
    if (!member.absent) return false;
    const sample = member.absent();
    let value = js`${this.ref(member.absent)}()`;
    // A literal has its own allocation site, which learns what kind of items the list gets.
    if (Array.isArray(sample)) value = js`[]`;
    else if (typeof sample !== 'object' || sample === null)
      value = Object.is(sample, -0) ? value : this.ref(sample);
    return member.access || typeof member.key !== 'string'
      ? js`\n${this.ref(setMember)}(${this.ref(member)}, o, ${value});`
      : js`\no[${member.key}] = ${value};`;
  }

  private level(depth: number): Code {
    const level = this.plan.levels[depth];
    const { members, next } = level;
    const locate = (error: unknown, member: number, item: number): unknown =>
      member < 0 ? error : within(withinItem(error, item), members[member].label);
    const subType =
      next &&
      js`${cases(next.number, messageWireTypes(next.group, level.dialect))}
  ${this.ref(readSubType)}(r, tag, level${depth + 1}, o, merging || isNextSeen);
  isNextSeen = true;
  continue;`;
    const seenFlags = members.map(
      ({ replaces }, index) => replaces !== 'never' && js`, seen${index} = false`,
    );
    return js`
let tag, v, l, e, m, i = -1, isNextSeen = false${seenFlags};
try {
for (;;) {
m = -1;
switch (tag = r.nextTag(endTag)) {${subType}${members.map((member, index) => this.member(member, index, level))}
}
if (tag === ${NO_TAG}) break;
${this.ref(this.otherFieldReader(level))}(r, tag, o);
}
} catch (error) {
  throw ${this.ref(locate)}(error, m, i);
}`;
  }

  /** Reads what has no `case`: unknown fields, and members that come with an unusual wire type. */
  private otherFieldReader(level: LevelPlan): (reader: Reader, tag: number, owner: object) => void {
    let readers: Map<number, MemberReader> | undefined;
    return (reader, tag, owner) => {
      const found = (readers ??= memberReaders(level, this.codecOf)).get(tag >>> 3);
      if (found && accepts(found, tag)) found.read(reader, tag, owner, false);
      else readStrayField(reader, tag, owner, this.plan, level, found);
    };
  }

  private member(member: MemberPlan, index: number, level: LevelPlan): Code {
    const { number, replaces } = member;
    const isList = member.value.kind === 'list';
    const seen = js`seen${index}`;
    const replace = js`!${seen}${replaces === 'unlessMerging' && js` && !merging`}`;
    const markSeen = replaces !== 'never' && js`${seen} = true;`;
    const isPlain = member.oneof === undefined && !member.setsSpecified && !(isList && markSeen);
    const value = isPlain && inlineValueOf(member);
    if (!value) {
      const { wireTypes, read } = composeMemberReader(member, level, this.codecOf);
      return js`${cases(number, wireTypes)}
  ${this.ref(read)}(r, tag, o, ${markSeen ? replace : js`false`}); ${markSeen}
  continue;`;
    }
    const property = js`o[${member.key as string}]`;
    if (isList)
      return this.list(number, value, js`m = ${index}; l = ${property} ?? [];`, property, level);
    const existing = js`${markSeen && js`${replace} ? undefined : `}${property} ?? undefined`;
    return js`${this.casesOf(number, value, level)}
  m = ${index}; ${this.value(value, existing)} ${property} = v; ${markSeen}
  continue;`;
  }

  private list(
    number: number,
    item: InlineValue,
    open: Code,
    property: Code,
    level: LevelPlan,
  ): Code {
    const run = js`${this.casesOf(number, item, level)}
  ${open}
  do {
    i = l.length; ${item.kind !== 'message' && js`r.claim(1);`}
    ${this.value(item, js`undefined`)} l.push(v);
  } while (r.takeTag(tag));
  i = -1; ${property} = l;
  continue;`;
    if (item.kind !== 'scalar' || item.codec.wireType === LENGTH) return run;
    return js`${run}
case ${tagOf(number, LENGTH)}:
  ${open} e = r.enter();
  r.claim(${this.ref(countPacked)}(r, ${item.codec.wireType}));
  for (i = l.length; r.pos < r.end; i++) { ${this.scalar(item)} l[i] = v; }
  i = -1; r.end = e; ${property} = l;
  continue;`;
  }

  private casesOf(number: number, plan: InlineValue, level: LevelPlan): Fragment {
    const isScalar = plan.kind === 'scalar';
    return cases(
      number,
      isScalar ? 1 << plan.codec.wireType : messageWireTypes(plan.group, level.dialect),
    );
  }

  /** Reads a value into `v`. */
  private value(plan: InlineValue, existing: Code): Code {
    if (plan.kind === 'scalar') return this.scalar(plan);
    const read =
      plan.kind === 'message'
        ? js`${this.ref(this.codecOf(plan.type))}.read`
        : this.ref(plan.codec.readBody);
    return js`e = (tag & 7) === ${START_GROUP} ? r.end : r.enter();
    v = ${read}(r, (tag & 7) === ${START_GROUP} ? tag + 1 : ${NO_TAG}, ${plan.kind === 'message' ? existing : js`undefined`});
    r.end = e;`;
  }

  private scalar({ codec }: ScalarPlan): Code {
    return js`v = ${this.ref(codec.read)}(r);`;
  }
}
