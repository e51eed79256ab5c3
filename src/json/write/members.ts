import { learnGuards } from '../../compile/class-codec.js';
import type { ClassCodec } from '../../compile/context.js';
import { evaluate } from '../../compile/generator/evaluate.js';
import { js, property, type Code, type Refer } from '../../compile/generator/source.js';
import { getMember, isSet, refuseAbsent, withinMember } from '../../compile/instances.js';
import { setEntry } from '../../plan/access.js';
import { checkedCollection } from '../../plan/collections.js';
import { askGuard, ownGuardTester } from '../../plan/guards.js';
import { isCollection, type ClassPlan, type MemberPlan, type Omission } from '../../plan/plan.js';
import { jsonNameOf } from '../../schema/names.js';
import { checkNames } from '../names.js';
import { mayBeIndex, type JsonRecord } from '../tree.js';
import type { WriteContext, WriteJson, Writing } from './context.js';

/** Adds the members of `owner` to `json`. */
type WriteMembers = (owner: object, json: JsonRecord, writing: Writing) => void;

interface Field {
  readonly member: MemberPlan;
  readonly name: string;
  /** Whether `json[name] = value` is enough. */
  readonly hasPlainName: boolean;
  readonly write: WriteJson;
  readonly isOmitted: Omission;
  /** Makes what is written for a member that is not set. */
  readonly fallback: (() => unknown) | undefined;
}

export function membersWriter(codec: ClassCodec, context: WriteContext): WriteMembers {
  const { plan } = codec;
  const fields = fieldsOf(plan, context);
  const showsGuard = ownGuardTester(plan);
  const general: WriteMembers = (owner, json, writing) => {
    const wanted = codec.mayHaveGuards ? codec.askGuards(owner) : undefined;
    const asks = !wanted && showsGuard(owner, owner.constructor);
    let index = 0;
    try {
      for (; index < fields.length; index++) {
        const field = fields[index];
        writeField(
          field,
          owner,
          json,
          writing,
          asks ? askGuard(field.member, owner) : wanted?.[index],
        );
      }
    } catch (error) {
      throw withinMember(error, plan, index, -1, owner);
    }
  };
  const mayUnroll = context.mayGenerate && !codec.mayHaveGuards;
  const write =
    (mayUnroll && evaluate<WriteMembers>((refer) => unrolled(codec, fields, general, refer))) ||
    general;
  let areGuardsKnown = false;
  return (owner, json, writing) => {
    areGuardsKnown ||= learnGuards(codec, owner);
    write(owner, json, writing);
  };
}

function fieldsOf(plan: ClassPlan, context: WriteContext): Field[] {
  const { protoNames, writeDefaults } = context.style;
  const nameOf = protoNames ? protoNameOf : jsonNameOf;
  checkNames(plan, nameOf);
  return plan.levels.flatMap(({ members, dialect }) =>
    members.map((member) => {
      const name = nameOf(member);
      return {
        member,
        name,
        hasPlainName: !(name in Object.prototype) && !mayBeIndex(name),
        write: context.writerOf(member.value, dialect),
        isOmitted: writeDefaults ? undefined : omissionOf(member),
        fallback: writeDefaults && !member.hasPresence ? member.absent : undefined,
      };
    }),
  );
}

/** An extension has one name, its full one in brackets. */
function protoNameOf({ name, options }: MemberPlan): string {
  return options.jsonName?.startsWith('[') ? options.jsonName : name;
}

/** What the binary format has no bytes for: a zero, a default or an empty collection. */
function omissionOf({ value, isOmitted }: MemberPlan): Omission {
  if (!isCollection(value)) return isOmitted;
  if (value.container === 'array') return (list) => Array.isArray(list) && list.length === 0;
  return (collection) => {
    const checked = checkedCollection(value, collection) as { length?: number; size?: number };
    if (value.container === 'record') return Object.keys(checked).length === 0;
    return (checked.length ?? checked.size) === 0;
  };
}

function writeField(
  { member, name, hasPlainName, write, isOmitted, fallback }: Field,
  owner: object,
  json: JsonRecord,
  writing: Writing,
  isWanted: boolean | undefined,
): void {
  let value = isWanted === false ? undefined : getMember(member, owner);
  if (!isSet(member, value)) {
    if (member.isMandatory) refuseAbsent();
    if (!fallback || isWanted === false) return;
    value = fallback();
  }
  if (!isWanted && isOmitted?.(value)) return;
  if (hasPlainName) json[name] = write(value, writing);
  else setEntry(json, name, write(value, writing));
}

/** The same loop with its names spelt out, which is several times as fast. It decides nothing. */
function unrolled(
  codec: ClassCodec,
  fields: readonly Field[],
  withGuards: WriteMembers,
  refer: Refer,
): Code {
  const of = (key: string): Code => property(js`owner`, key);
  const statements = fields.map((field, index) => {
    const { member, name, hasPlainName, write, isOmitted, fallback } = field;
    const { key, specifiedKey, shouldSerializeKey, access, writesNull } = member;
    const general = js`${refer(writeField)}(${refer(field)}, owner, json, writing, ${refer(askGuard)}(${refer(member)}, owner));`;
    const isPlain = hasPlainName && !access && !writesNull && !fallback && typeof key === 'string';
    if (!isPlain || !specifiedKey || !shouldSerializeKey) return js`at = ${index}; ${general}`;
    return js`at = ${index};
      if (${of(specifiedKey)} !== undefined || ${of(shouldSerializeKey)} !== undefined) ${general}
      else if ((value = ${of(key)}) != null${isOmitted && js` && !${refer(isOmitted)}(value)`}) {
        json[${name}] = ${refer(write)}(value, writing);
      }${member.isMandatory && js` else if (value == null) ${refer(refuseAbsent)}();`}`;
  });
  return js`return (owner, json, writing) => {
    if (${refer(codec)}.mayHaveGuards) return ${refer(withGuards)}(owner, json, writing);
    let at = 0, value;
    try {
      ${statements}
    } catch (error) {
      throw ${refer(withinMember)}(error, ${refer(codec.plan)}, at, -1, owner);
    }
  };`;
}
