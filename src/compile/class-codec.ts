import { propertyOf } from '../contracts/declarations.js';
import { isPlainObject } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { findProperty } from '../plan/access.js';
import { Footprint } from '../plan/footprint.js';
import { guardAsker, hasGuards, withGuardsOf } from '../plan/guards.js';
import { membersOf, type ClassPlan, type MemberPlan } from '../plan/plan.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { BackEnd, Body, ClassCodec, CodecOf, ReadClass } from './context.js';
import { construct, sampler, speedUpConstructor } from './instances.js';
import { refuseAbstract, subTypeRouter } from './routing.js';
import { isInHierarchy } from './subtypes.js';

/**
 * A guard that is an instance field shows on no prototype, so the first value that is written is
 * asked. True once that has settled it: for a plain object, routing asks an instance of its own.
 */
export function learnGuards(codec: ClassCodec, value: unknown): boolean {
  if (!(value instanceof codec.plan.type)) return isPlainObject(value);
  codec.mayHaveGuards ||= hasGuards(codec.plan, value);
  return true;
}

/** Each function is a stub until its first call, and `readExact` until the footprint is known. */
export function createCodec(plan: ClassPlan, codecOf: CodecOf, backEnd: BackEnd): ClassCodec {
  const sample = sampler(plan);
  let writer: Body['write'] | undefined;
  /** The reader for a class without guards, which is nearly every class. */
  let unguarded: ReadClass | undefined;
  let read: ReadClass | undefined;
  let merge: ReadClass | undefined;
  const compileWriter = (): Body['write'] => (writer ??= backEnd.writer(codec, codecOf));
  const compileReader = (instance: object): ReadClass => {
    const isFixed = (member: MemberPlan): boolean =>
      findProperty(instance, propertyOf(member))?.writable === false;
    if (Object.isFrozen(instance) && membersOf(plan).some(isFixed)) {
      invalidModel(plan.name, 'it is frozen. Set skipConstructor, and freeze it in a callback');
    }
    speedUpConstructor(plan);
    const guarded = withGuardsOf(plan, instance);
    if (guarded !== plan) return backEnd.reader(guarded, codecOf, instance);
    return (unguarded ??= backEnd.reader(plan, codecOf, instance));
  };
  /** An object that is merged into may lack the class's guards, or have some of its own. */
  const typical = (target: object): object => {
    const isInstance = target instanceof plan.type;
    if (isInstance && !codec.mayHaveGuards && !hasGuards(plan, target)) return target;
    return isInstance && sample() === plan.type.prototype ? target : sample();
  };
  const codec: ClassCodec = {
    plan,
    footprint: new Footprint(plan),
    write: (writer, pos, value) => {
      const write = compileWriter();
      if (learnGuards(codec, value)) codec.write = write;
      return write(writer, pos, value);
    },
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
      if (existing !== undefined) {
        return (read ?? (merge ??= compileReader(typical(instance))))(reader, endTag, instance);
      }
      read ??= compileReader(instance);
      if (codec.footprint.learn(instance)) {
        codec.readExact = read;
        if (!isInHierarchy(plan)) codec.read = read;
      }
      return read(reader, endTag, instance, true);
    },
    route: (...args) => (codec.route = subTypeRouter(codec, codecOf, sample))(...args),
    mayHaveGuards: hasGuards(plan, plan.type.prototype),
    askGuards: guardAsker(plan, sample),
    prepare: () => {
      compileWriter();
      if (!read) unguarded ??= backEnd.reader(plan, codecOf);
    },
  };
  return codec;
}
