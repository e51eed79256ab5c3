import type { ClassCodec } from '../../compile/context.js';
import { checkOneof, getMember, isSet, oneofsOf } from '../../compile/instances.js';
import { tooDeep, within } from '../../errors/fault.js';
import { checkedCollection } from '../../plan/collections.js';
import { askGuard, hasGuard } from '../../plan/guards.js';
import { isCollection, type ClassPlan, type MemberPlan, type Omission } from '../../plan/plan.js';
import { checkNames, jsonNameOf, TYPE_KEY, typeNamesOf, UNKNOWN_KEY } from '../names.js';
import { writeUnknown } from '../unknown-fields.js';
import type { WriteContext, WriteJson } from './context.js';
import { specialWriter } from './well-known.js';

export function classWriter(codec: ClassCodec, context: WriteContext): WriteJson {
  const { plan } = codec;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const oneofs = plan.levels.flatMap(oneofsOf);
  const writeMembers = specialWriter(plan, context) ?? objectWriter(plan, context);
  return (value, writing) => {
    const owner = value as object;
    const type = owner?.constructor;
    if (type !== plan.type) {
      const routed = codec.route(owner, type);
      if (routed !== codec) return context.classWriterOf(routed).write(owner, writing);
    }
    if ((writing.depthLeft -= plan.levels.length) < 0) tooDeep();
    beforeSerialization?.(owner);
    for (let index = 0; index < oneofs.length; index++) checkOneof(oneofs[index], owner);
    const json = writeMembers(owner, writing);
    afterSerialization?.(owner);
    writing.depthLeft += plan.levels.length;
    return json;
  };
}

/** What the binary format has no bytes for: a zero, a default or an empty collection. */
function omissionOf(member: MemberPlan, plan: ClassPlan): Omission {
  const { value } = member;
  if (!isCollection(value)) {
    return hasGuard(member, plan.type.prototype) ? undefined : member.isOmitted;
  }
  return (collection) => {
    const checked = checkedCollection(value, collection) as { length?: number; size?: number };
    if (value.container === 'record') return Object.keys(checked).length === 0;
    return (checked.length ?? checked.size) === 0;
  };
}

function objectWriter(plan: ClassPlan, context: WriteContext): WriteJson<object> {
  const { output, style, snapshot } = context;
  const nameOf = style.protoNames ? protoNameOf : jsonNameOf;
  checkNames(plan, nameOf);
  const fields = plan.levels.flatMap(({ members, dialect }) =>
    members.map((member) => ({
      member,
      add: output.property(nameOf(member)),
      write: context.writerOf(member.value, dialect),
      isOmitted: style.writeDefaults ? undefined : omissionOf(member, plan),
      absent: style.writeDefaults && !member.hasPresence ? member.absent : undefined,
    })),
  );
  const typeName =
    plan.levels.length > 1
      ? [...typeNamesOf(plan, snapshot.planner)].find(([, type]) => type === plan.type)![0]
      : undefined;
  const typeJson = typeName && output.leaf(typeName);
  const addType = output.property(TYPE_KEY);
  const addUnknown = output.property(UNKNOWN_KEY);
  const keepsUnknown =
    plan.extensible && (style.keepUnknownFields ?? plan.levels[0].dialect !== 'standard');

  return (owner, writing) => {
    let json = output.openObject();
    if (typeJson !== undefined) json = addType(json, typeJson);
    let index = 0;
    try {
      for (; index < fields.length; index++) {
        const { member, add, write, isOmitted, absent } = fields[index];
        const isWanted = askGuard(member, owner);
        if (isWanted === false) continue;
        let value = getMember(member, owner);
        if (!isSet(member, value)) {
          if (!absent) continue;
          value = absent();
        }
        if (isWanted || !isOmitted?.(value)) json = add(json, write(value, writing));
      }
    } catch (error) {
      throw within(error, fields[index].member.label, owner);
    }
    const unknown = keepsUnknown ? writeUnknown(plan, owner, output) : undefined;
    return output.closeObject(unknown === undefined ? json : addUnknown(json, unknown));
  };
}

/** An extension has one name, its full one in brackets. */
function protoNameOf({ name, options }: MemberPlan): string {
  return options.jsonName?.startsWith('[') ? options.jsonName : name;
}
