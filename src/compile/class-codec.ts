import { propertyOf } from '../contracts/declarations.js';
import { invalidModel } from '../errors/errors.js';
import { findProperty } from '../plan/access.js';
import { Footprint } from '../plan/footprint.js';
import { guardAsker, mayHaveGuards, withGuardsOf } from '../plan/guards.js';
import { membersOf, type ClassPlan, type MemberPlan } from '../plan/plan.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { BackEnd, Body, ClassCodec, CodecOf, ReadClass } from './context.js';
import { construct, sampler, speedUpConstructor } from './instances.js';
import { refuseAbstract, subTypeRouter } from './routing.js';
import { isInHierarchy } from './subtypes.js';

/** Each function is a stub until its first call, and `readExact` until the footprint is known. */
export function createCodec(plan: ClassPlan, codecOf: CodecOf, backEnd: BackEnd): ClassCodec {
  const sample = sampler(plan);
  let writer: Body['write'] | undefined;
  let prepared: ReadClass | undefined;
  let read: ReadClass | undefined;
  const compileWriter = (): Body['write'] =>
    (codec.write = writer ??= backEnd.writer(codec, codecOf));
  const compileReader = (instance: object): ReadClass => {
    const isFixed = (member: MemberPlan): boolean =>
      findProperty(instance, propertyOf(member))?.writable === false;
    if (Object.isFrozen(instance) && membersOf(plan).some(isFixed)) {
      invalidModel(plan.name, 'it is frozen. Set skipConstructor, and freeze it in a callback');
    }
    speedUpConstructor(plan);
    const guarded = withGuardsOf(plan, instance);
    return prepared && guarded === plan ? prepared : backEnd.reader(guarded, codecOf, instance);
  };
  /** An object that is merged into may lack the class's guards, or have some of its own. */
  const typical = (target: object): object => {
    const isInstance = target instanceof plan.type;
    if (isInstance && !codec.mayHaveGuards && withGuardsOf(plan, target) === plan) return target;
    return isInstance && sample() === plan.type.prototype ? target : sample();
  };
  const codec: ClassCodec = {
    plan,
    footprint: new Footprint(plan),
    write: (writer, pos, value) => compileWriter()(writer, pos, value),
    read: (reader, endTag, existing) => {
      const readAny = isInHierarchy(plan)
        ? (codec.read = backEnd.hierarchyReader!(codec, codecOf))
        : codec.readExact;
      return readAny(reader, endTag, existing);
    },
    readExact: (reader, endTag, existing) => {
      if (plan.options.isAbstract) {
        const start = reader.pos;
        // Damage is the better explanation, if there is any.
        for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) skipField(reader, tag);
        refuseAbstract(codec, codecOf, start);
      }
      const instance = (existing ?? construct(plan)) as object;
      read ??= compileReader(existing === undefined ? instance : typical(instance));
      if (existing === undefined && codec.footprint.learn(instance)) {
        codec.readExact = read;
        if (!isInHierarchy(plan)) codec.read = read;
      }
      return read(reader, endTag, instance, existing === undefined);
    },
    route: (...args) => (codec.route = subTypeRouter(codec, codecOf, sample))(...args),
    mayHaveGuards: mayHaveGuards(plan),
    askGuards: guardAsker(plan, sample),
    prepare: () => {
      compileWriter();
      prepared ??= read ?? backEnd.reader(plan, codecOf);
    },
  };
  return codec;
}
