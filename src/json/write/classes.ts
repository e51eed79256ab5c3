import { isAlwaysRouted, type ClassCodec } from '../../compile/context.js';
import { checkOneof, oneofsOf } from '../../compile/instances.js';
import { Fault, tooDeep } from '../../errors/fault.js';
import type { ClassPlan } from '../../plan/plan.js';
import { TYPE_KEY, typeNameOf } from '../names.js';
import type { JsonRecord } from '../tree.js';
import { hasUnknown, writeUnknown } from '../unknown-fields.js';
import { baseOfUnknown, writeKeptKeys } from '../unknown-subtypes.js';
import type { WriteContext, WriteJson } from './context.js';
import { membersWriter } from './members.js';
import { specialWriter } from './well-known.js';

export function classWriter(codec: ClassCodec, context: WriteContext): WriteJson {
  const { plan } = codec;
  const { beforeSerialization, afterSerialization } = plan.callbacks;
  const {
    type: ownType,
    levels: { length: depth },
  } = plan;
  const isChecked = isAlwaysRouted(plan);
  const oneofs = plan.levels.flatMap(oneofsOf);
  const write = wellKnownWriter(plan, context) ?? objectWriter(codec, context);
  return (value, writing) => {
    const owner = value as object;
    const type = owner?.constructor;
    if (type !== ownType || isChecked) {
      const routed = codec.route(owner, type);
      if (routed !== codec) return context.classWriterOf(routed).write(owner, writing);
    }
    if ((writing.depthLeft -= depth) < 0) tooDeep();
    beforeSerialization?.(owner);
    for (let index = 0; index < oneofs.length; index++) checkOneof(oneofs[index], owner);
    const json = write(owner, writing);
    afterSerialization?.(owner);
    writing.depthLeft += depth;
    return json;
  };
}

/** Google's own forms, such as a Timestamp's text, have no place for `"$unknown"`. */
function wellKnownWriter(plan: ClassPlan, context: WriteContext): WriteJson<object> | undefined {
  const write = specialWriter(plan, context);
  if (!write || !context.style.keepUnknownFields) return write;
  return (owner, writing) => {
    if (!hasUnknown(plan, owner)) return write(owner, writing);
    const reason = `the JSON of ${plan.fullName} cannot hold its unknown fields. To drop them, leave keepUnknownFields off`;
    throw new Fault('INVALID_VALUE', reason);
  };
}

function objectWriter(codec: ClassCodec, context: WriteContext): WriteJson<object> {
  const { plan } = codec;
  const writeMembers = membersWriter(codec, context);
  const typeName = plan.levels.length > 1 && typeNameOf(plan, context.snapshot.planner);
  const isUnknownSubType = !!baseOfUnknown(plan);
  const keepsUnknown =
    plan.extensible &&
    (context.style.keepUnknownFields ??
      (isUnknownSubType || plan.levels[0].dialect !== 'standard'));
  return (owner, writing) => {
    const json: JsonRecord = {};
    if (typeName) json[TYPE_KEY] = typeName;
    writeMembers(owner, json, writing);
    if (isUnknownSubType) writeKeptKeys(plan, owner, json, writing.stringifier);
    if (keepsUnknown || (writing.extensions && plan.extensible)) {
      writeUnknown(plan, owner, json, keepsUnknown, writing, context);
    }
    return json;
  };
}
