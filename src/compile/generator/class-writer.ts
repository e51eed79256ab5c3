import { tooDeep } from '../../errors/fault.js';
import { isNumberOnWire, membersOf, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { isAlwaysRouted, type ClassCodec, type CodecOf } from '../context.js';
import { checkOneof, oneofsOf, refuseAbsent, withinMember } from '../instances.js';
import {
  sealed,
  unknownFieldsKey,
  writeUnknownFields,
  writeUnknownSubType,
} from '../unknown-fields.js';
import { FieldWriterSource, reserve } from './field-writers.js';
import { hasPlainName, unionOf, valueOf } from './inline.js';
import {
  joined,
  js,
  property,
  type Code,
  type Fragment,
  type Generate,
  type Refer,
} from './source.js';

/** One function writes every level of a class, so that each property access sees a single shape. */
export function generateWriter(codec: ClassCodec, codecOf: CodecOf): Generate {
  return (refer) => new ClassWriterSource(refer, codec, codecOf).source();
}

class ClassWriterSource extends FieldWriterSource {
  private readonly members: MemberPlan[];

  constructor(
    refer: Refer,
    private readonly codec: ClassCodec,
    codecOf: CodecOf,
  ) {
    super(refer, codecOf);
    this.members = membersOf(codec.plan);
  }

  source(): Code {
    const { refer } = this;
    const { plan } = this.codec;
    const codec = refer(this.codec);
    const call = (callback: unknown): Fragment => !!callback && js`${refer(callback)}(object);`;
    // A guard can be an instance field, so any object may turn out to have one.
    const guards = this.members
      .flatMap((member) => [member.specifiedKey, member.shouldSerializeKey])
      .map((key) => !!key && js`${property(js`object`, key)} !== undefined`);
    const route = js`const routed = ${codec}.route(object, type);
      if (routed !== ${codec}) return routed.write(writer, pos, object);`;
    return js`return function write(writer, pos, object) {
      const type = object?.constructor;
      ${isAlwaysRouted(plan) ? route : js`if (type !== ${refer(plan.type)}) {\n${route}\n}`}
      if ((writer.depthLeft -= ${plan.levels.length}) < 0) ${refer(tooDeep)}();
      ${call(plan.callbacks.beforeSerialization)}
      let bytes, value, small, wanted, member = -1, item = -1;
      if (
        ${joined([js`${codec}.mayHaveGuards`, ...guards], js` ||\n`)}
      ) {
        wanted = ${codec}.askGuards(object);
      }
      try {
        ${this.level(0)}
      } catch (error) {
        throw ${refer(withinMember)}(error, ${codec}.plan, member, item, object);
      }
      ${call(plan.callbacks.afterSerialization)}
      writer.depthLeft += ${plan.levels.length};
      return pos;
    };`;
  }

  /** As in protobuf-net: the subtype first, then the members by number, then unknown fields. */
  private level(depth: number): Code {
    const { refer } = this;
    const { levels, extensible, type } = this.codec.plan;
    const level = levels[depth];
    const { next } = level;
    const key = extensible && refer(unknownFieldsKey(level.type));
    return js`${[
      next && js`{\n${reserve(1)}\n${this.framed(next.number, next, this.level(depth + 1))}\n}`,
      level.unknownSubType === type &&
        js`pos = ${refer(writeUnknownSubType)}(writer, pos, object, ${refer(type)});`,
      oneofsOf(level).map((group) => this.oneof(group)),
      this.runs(level),
      key &&
        js`if (object[${key}] !== undefined || ${refer(sealed)}.standIns) {
          member = -1;
          pos = ${refer(writeUnknownFields)}(writer, pos, object, ${key});
        }`,
    ]}`;
  }

  private oneof(group: readonly MemberPlan[]): Code {
    const { refer } = this;
    const union = unionOf(group[0]);
    if (union) {
      const held = this.heldBy(group[0]);
      const cases = group.map(({ key }) => js`${held}.case === ${key as string}`);
      return js`member = -1;
        const ${held} = ${union};
        if (${held} != null && (${held}.value == null || !(${joined(cases, js` || `)}))) {
          ${refer(checkOneof)}(${refer(group)}, object);
        }`;
    }
    const isCounted = group.every((member) => hasPlainName(member) && !member.writesNull);
    const count = (): Code =>
      joined(
        group.map((member) => js`(${valueOf(refer, member)} != null)`),
        js` + `,
      );
    return js`member = -1;
      ${isCounted && js`if (${count()} > 1) `}${refer(checkOneof)}(${refer(group)}, object);`;
  }

  /** The variable that holds the union of a case. */
  private heldBy(member: MemberPlan): Code {
    const { members } = this.codec.plan.levels.find((level) => level.members.includes(member))!;
    return js`union${this.members.indexOf(members.find(({ union }) => union === member.union)!)}`;
  }

  /** One check of the room serves a run of numbers. */
  private runs(level: LevelPlan): Fragment {
    const isNumber = (index: number): boolean =>
      index in level.members && isNumberOnWire(level.members[index].value);
    return level.members.map((member, index) => {
      let length = 0;
      if (!isNumber(index - 1)) while (isNumber(index + length)) length++;
      return [length > 0 && reserve(length), this.member(member, level)];
    });
  }

  private member(member: MemberPlan, level: LevelPlan): Code {
    const { number, value, isOmitted } = member;
    const index = this.members.indexOf(member);
    const isKept = isOmitted && js` && (${this.isKept(value, isOmitted)} || wanted?.[member])`;
    const held = unionOf(member) && this.heldBy(member);
    const source = held
      ? js`${held}?.case === ${member.key as string} ? ${held}.value : undefined`
      : js`wanted?.[member] === false ? undefined : ${valueOf(this.refer, member)}`;
    return js`member = ${index};
      value = ${source};
      if (${member.writesNull ? js`value !== undefined` : js`value != null`}${isKept}) {
        ${this.field(number, value, level.dialect)}
      }${member.isMandatory && js` else ${this.refer(refuseAbsent)}();`}`;
  }
}
