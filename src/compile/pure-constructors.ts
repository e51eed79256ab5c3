// Reading without the constructor, where `pureConstructor` promises that this gives the same object.
import { ancestorsOf, propertyOf } from '../contracts/declarations.js';
import { invalidModel } from '../errors/errors.js';
import { hasPlainProperty, membersOf, type ClassPlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';
import { hasPrivateMembers, isNative } from '../types/source-text.js';
import { construct } from './instances.js';

/** Whether reading may try to do without the constructor. */
export function isPure(plan: ClassPlan): boolean {
  const { pureConstructor, skipConstructor } = plan.options;
  return !!pureConstructor && !skipConstructor && membersOf(plan).every(hasPlainProperty);
}

/**
 * What a pure constructor gives the members. False if it has to run all the same, since it makes
 * something that instances cannot share and reading does not replace, or may make private members.
 */
export function initialValuesOf(plan: ClassPlan): PropertyDescriptorMap | false {
  const instance = construct(plan);
  const initial: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(instance);
  const members = membersOf(plan);
  const isCopied = (key: string | symbol): boolean => {
    const { value, writable, enumerable } = initial[key];
    const member = members.find((each) => propertyOf(each) === key);
    return !!member && !!writable && !!enumerable && (!!member.absent || Object(value) !== value);
  };
  if (!Object.isExtensible(instance) || !Reflect.ownKeys(initial).every(isCopied)) return false;
  const lineage = [plan.type, ...ancestorsOf(plan.type)].filter(
    (type) => !(type.name === 'Object' && isNative(type)),
  );
  const privates = new Map(lineage.map((type) => [type, hasPrivateMembers(type)]));
  const deed = hiddenStateOf(plan, instance, privates) ?? varyingMemberOf(plan, initial);
  if (deed) {
    const reason = `pureConstructor is set, but the constructor ${deed}`;
    invalidModel(plan.name, `${reason}. Give this contract pureConstructor: false`);
  }
  return [...privates.values()].every((has) => has === false) && initial;
}

/** `privates` says for the class and each of its bases whether it has private members. */
function hiddenStateOf(
  { type }: ClassPlan,
  instance: object,
  privates: ReadonlyMap<Class, boolean | undefined>,
): string | undefined {
  if (Object.getPrototypeOf(instance) !== type.prototype) return 'returns another object';
  for (const [each, hasPrivates] of privates) {
    const isGlobal = each === Reflect.get(globalThis, each.name);
    if (isGlobal && isNative(each)) return `builds the built-in ${each.name}`;
    if (hasPrivates) return `adds the #private or accessor members of ${each.name}`;
  }
  return undefined;
}

function varyingMemberOf(plan: ClassPlan, initial: PropertyDescriptorMap): string | undefined {
  const kept = membersOf(plan).filter(({ key, absent }) => !absent && Object.hasOwn(initial, key));
  const second = kept.length > 0 ? construct(plan) : {};
  const varying = kept.find(({ key }) => !Object.is(initial[key].value, Reflect.get(second, key)));
  return varying && `gives ${String(varying.key)} another value each time`;
}
