import { tooDeep } from '../../errors/fault.js';
import { hasGuard } from '../../plan/guards.js';
import {
  isNumberOnWire,
  membersOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
} from '../../plan/plan.js';
import type { Write } from '../../wire/write.js';
import { composeLevelWriter, composeMemberWriter } from '../composed/class-writer.js';
import type { ClassCodec, CodecOf } from '../context.js';
import { checkOneof, oneofsOf } from '../instances.js';
import { unknownFieldsKey, writeUnknownFields } from '../unknown-fields.js';
import { FieldWriterSource, reserve, unlessOmitted } from './field-writers.js';
import { hasPlainName, lazily } from './shapes.js';
import { js, type Code, type Fragment } from './source.js';

/**
 * One function writes every level of a class, so that each property access sees a single shape.
 * In the source, `o` is the object and `m` the member for an error.
 */
export function generateClassWriter(codec: ClassCodec, codecOf: CodecOf): Write {
  return new ClassWriterSource(codec.plan, codecOf).compileWriter(codec);
}

class ClassWriterSource extends FieldWriterSource {
  private readonly labels: string[] = [];

  constructor(
    private readonly plan: ClassPlan,
    codecOf: CodecOf,
  ) {
    super(codecOf);
  }

  compileWriter(codec: ClassCodec): Write {
    const { plan, labels } = this;
    // A guard can be an instance field, so any object may turn out to have one.
    const guards = membersOf(plan)
      .filter((member) => this.isPlain(member))
      .flatMap((member) => [member.specifiedKey, member.shouldSerializeKey])
      .map((key) => !!key && js`o[${key}] !== undefined || `);
    const writeGuarded = lazily(() => composeLevelWriter(plan, 0, this.codecOf));
    return this.compile(js`return function write(w, p, o) {
const type = o?.constructor;
if (type !== ${this.ref(plan.type)}) {
  const routed = ${this.ref(codec)}.route(o, type);
  if (routed !== ${this.ref(codec)}) return routed.write(w, p, o);
}
if ((w.depthLeft -= ${plan.levels.length}) < 0) ${this.ref(tooDeep)}();
${this.callIfAny(plan.callbacks.beforeSerialization)}
let b, v, x, n, s, m = -1, i = -1;
if (${guards}false) p = ${this.ref(writeGuarded)}(w, p, o);
else ${this.locatingFaults(labels, this.level(0))}
${this.callIfAny(plan.callbacks.afterSerialization)}
w.depthLeft += ${plan.levels.length};
return p;
}`);
  }

  private isPlain(member: MemberPlan): boolean {
    return hasPlainName(member) && !hasGuard(member, this.plan.type.prototype);
  }

  private level(depth: number): Code {
    const level = this.plan.levels[depth];
    const { next } = level;
    const start = js`start${depth}`;
    const subType =
      next &&
      js`\nlet ${start}; ${reserve(1)} ${this.framed(next.number, next, start, this.level(depth + 1))}`;
    const unknown =
      this.plan.extensible &&
      js`\np = ${this.ref(writeUnknownFields)}(w, p, o, ${this.ref(unknownFieldsKey(level.type))});`;
    return js`${subType}${oneofsOf(level).map((group) => this.oneof(group))}${this.members(level)}${unknown}`;
  }

  private oneof(group: readonly MemberPlan[]): Code {
    const counts = group.map(({ key }) => typeof key === 'string' && js` + (o[${key}] != null)`);
    const mayClash =
      group.every((member) => this.isPlain(member) && !member.writesNull) &&
      js`if (0${counts} > 1) `;
    return js`\nm = -1; ${mayClash}${this.ref(checkOneof)}(${this.ref(group)}, o);`;
  }

  /** One capacity check serves a run of numbers and the tag that follows it. */
  private members(level: LevelPlan): Fragment {
    const runs: Code[][] = [];
    let run: Code[] | undefined;
    for (const member of level.members) {
      if (!run) runs.push((run = []));
      run.push(this.member(member, level));
      if (!this.isPlain(member) || !isNumberOnWire(member.value)) run = undefined;
    }
    return runs.map((members) => js`\n${reserve(members.length)}${members}`);
  }

  private member(member: MemberPlan, level: LevelPlan): Code {
    const { number, value, isOmitted, writesNull } = member;
    if (!this.isPlain(member)) {
      const write = composeMemberWriter(member, level, this.plan, this.codecOf);
      return js`\nm = -1; p = ${this.ref(write)}(w, p, o);`;
    }
    const write = unlessOmitted(this, value, isOmitted, this.field(number, value, level.dialect));
    return js`
m = ${this.labels.push(member.label) - 1}; x = o[${member.key as string}];
if (${writesNull ? js`x !== undefined` : js`x != null`}) ${write}`;
  }
}
