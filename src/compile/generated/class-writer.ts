import { tooDeep, within, withinItem } from '../../errors/fault.js';
import { hasGuard } from '../../plan/guards.js';
import type { ClassPlan, LevelPlan, ListPlan, MemberPlan, ScalarPlan } from '../../plan/plan.js';
import { FIELD_ROOM, LENGTH, START_GROUP, tagOf } from '../../wire/tags.js';
import { endLength, type Write } from '../../wire/write.js';
import { composeLevelWriter, composeMemberWriter } from '../composed/class-writer.js';
import { refuseNull } from '../composed/lists.js';
import { composeField } from '../composed/values.js';
import type { ClassCodec, CodecOf } from '../context.js';
import { membersOf, oneofCheck } from '../instances.js';
import { writeUnknownFields } from '../unknown-fields.js';
import { inlineValueOf, type InlineValue } from './shapes.js';
import { js, Scope, type Code, type Fragment } from './source.js';

/**
 * One function writes every level of a class, so that each property access sees a single shape.
 *
 * In the source: `w` is the writer, `b` its bytes, `p` the position, `o` the object, `v` a member's
 * value, `x` an item, `s` the start of a body, and `m` and `i` the member and item for an error.
 */
export function generateClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  return new WriterSource(codec.plan, codecOf).compileWriter(codec);
}

function lazily(make: () => Write<never>): Write<never> {
  let write: Write<never> | undefined;
  return (writer, pos, value) => (write ??= make())(writer, pos, value);
}

function tagBytes(tag: number): Code {
  return tag > 127
    ? js`b[p++] = ${(tag & 127) | 128}; ${tagBytes(tag >>> 7)}`
    : js`b[p++] = ${tag};`;
}

const reserve = (fields: number): Code => js`b = w.reserve(p, ${fields * FIELD_ROOM});`;

const isNumberOnWire = (value: InlineValue): boolean =>
  value.kind === 'scalar' && value.codec.wireType !== LENGTH;

class WriterSource extends Scope {
  private readonly labels: string[] = [];

  constructor(
    private readonly plan: ClassPlan,
    private readonly codecOf: CodecOf,
  ) {
    super();
  }

  compileWriter(codec: ClassCodec): Write {
    const { plan, labels } = this;
    const { beforeSerialization, afterSerialization } = plan.callbacks;
    const call = (step: unknown): Fragment => !!step && js`${this.ref(step)}(o);`;
    const guards = membersOf(plan)
      .filter((member) => this.inlined(member))
      .flatMap((member) => [member.specifiedKey, member.shouldSerializeKey])
      .map((key) => !!key && js`o[${key}] ?? `);
    const writeGuarded = lazily(() => composeLevelWriter(plan, 0, this.codecOf));
    const locate = (error: unknown, member: number, item: number, owner: object): unknown =>
      member < 0 ? error : within(withinItem(error, item), labels[member], owner);
    return this.compile(js`return function write(w, p, o) {
  if (o?.constructor !== ${this.ref(plan.type)}) {
    const routed = ${this.ref(codec)}.route(o);
    if (routed !== ${this.ref(codec)}) return routed.write(w, p, o);
  }
  if ((w.depthLeft -= ${plan.levels.length}) < 0) ${this.ref(tooDeep)}();
  ${call(beforeSerialization)}${call(oneofCheck(plan))}
  let b, v, x, s, m = -1, i = -1;
  if ((${guards}undefined) !== undefined) p = ${this.ref(writeGuarded)}(w, p, o);
  else try {${this.level(0)}
  } catch (error) {
    throw ${this.ref(locate)}(error, m, i, o);
  }
  ${call(afterSerialization)}
  w.depthLeft += ${plan.levels.length};
  return p;
}`);
  }

  private inlined(member: MemberPlan): InlineValue | undefined {
    return hasGuard(member, this.plan.type.prototype) ? undefined : inlineValueOf(member);
  }

  private level(depth: number): Code {
    const level = this.plan.levels[depth];
    const { next } = level;
    const start = js`start${depth}`;
    return js`${
      next && js`\nlet ${start}; ${reserve(1)}${this.framed(next, start, this.level(depth + 1))}`
    }${this.members(level)}${
      this.plan.extensible &&
      js`\np = ${this.ref(writeUnknownFields)}(w, p, o, ${this.ref(level.type)});`
    }`;
  }

  /** One capacity check serves a run of numbers and the tag that follows it. */
  private members(level: LevelPlan): Fragment {
    const runs: Code[][] = [];
    let run: Code[] | undefined;
    for (const member of level.members) {
      const value = this.inlined(member);
      if (!run) runs.push((run = []));
      run.push(value ? this.member(member, value, level) : this.composedMember(member, level));
      if (!value || value !== member.value || !isNumberOnWire(value)) run = undefined;
    }
    return runs.map((members) => js`\n${reserve(members.length)}${members}`);
  }

  private composedMember(member: MemberPlan, level: LevelPlan): Code {
    const write = composeMemberWriter(member, level, this.plan, this.codecOf);
    return js`\nm = -1; p = ${this.ref(write)}(w, p, o);`;
  }

  private member(member: MemberPlan, value: InlineValue, level: LevelPlan): Code {
    const { isOmitted, number } = member;
    const body =
      member.value.kind === 'list'
        ? this.list(member, member.value, value, level)
        : this.field(number, value, js`v`);
    return js`
m = ${this.labels.push(member.label) - 1}; v = o[${member.key as string}];
if (v != null${isOmitted && js` && !${this.ref(isOmitted)}(v)`}) { ${body} }`;
  }

  private list({ number }: MemberPlan, list: ListPlan, item: InlineValue, level: LevelPlan): Code {
    const each = (write: Code): Code => js`for (i = 0; i < v.length; i++) {
  x = v[i];
  if (x == null) ${this.ref(refuseNull)}(x);
  ${reserve(1)} ${write}
}
i = -1;`;
    // The composed field knows the errors, and the dialects' rules for the shortest packed lists.
    const writeOther = lazily(() => composeField(number, list, level.dialect, this.codecOf).write);
    const otherwise = js`else p = ${this.ref(writeOther)}(w, p, v);`;
    if (!list.packed) {
      return js`if (Array.isArray(v)) { ${each(this.field(number, item, js`x`))} } ${otherwise}`;
    }
    const items = each(this.scalar(item as ScalarPlan, js`x`));
    const packed = this.framed({ number, group: false }, js`s`, items);
    return js`if (Array.isArray(v) && v.length > 1) { ${packed} } ${otherwise}`;
  }

  private field(number: number, plan: InlineValue, value: Code): Code {
    if (plan.kind === 'scalar') {
      return js`${tagBytes(tagOf(number, plan.codec.wireType))} ${this.scalar(plan, value)}`;
    }
    const write =
      plan.kind === 'message'
        ? js`${this.ref(this.codecOf(plan.type))}.write`
        : this.ref(plan.codec.writeBody);
    return this.framed({ number, group: plan.group }, js`s`, js`p = ${write}(w, p, ${value});`);
  }

  private scalar({ codec }: ScalarPlan, value: Code): Code {
    return js`p = ${this.ref(codec.write)}(w, p, ${value});`;
  }

  private framed(
    { number, group }: { number: number; group: boolean },
    start: Code,
    body: Code,
  ): Code {
    const tag = tagOf(number, group ? START_GROUP : LENGTH);
    return group
      ? js`${tagBytes(tag)} ${body} ${reserve(1)} ${tagBytes(tag + 1)}`
      : js`${tagBytes(tag)} ${start} = ++p; ${body} p = ${this.ref(endLength)}(w, ${start}, p);`;
  }
}
