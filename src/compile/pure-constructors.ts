// Reading without the constructor, where `pureConstructor` promises that this gives the same object.
import { propertyOf } from '../contracts/declarations.js';
import { invalidModel } from '../errors/errors.js';
import { hasPlainProperty, membersOf, type ClassPlan } from '../plan/plan.js';
import { construct } from './instances.js';

/** Whether reading may try to do without the constructor. */
export function isPure(plan: ClassPlan): boolean {
  const { pureConstructor, skipConstructor } = plan.options;
  return !!pureConstructor && !skipConstructor && membersOf(plan).every(hasPlainProperty);
}

/**
 * What a pure constructor gives the members. False if it makes anything that instances cannot
 * share and that reading does not replace, since it then has to run.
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
  const deed = hiddenStateOf(plan, instance) ?? varyingMemberOf(plan, initial);
  if (deed) {
    const reason = `pureConstructor is set, but the constructor ${deed}`;
    invalidModel(plan.name, `${reason}. Give this contract pureConstructor: false`);
  }
  return initial;
}

function hiddenStateOf({ type }: ClassPlan, instance: object): string | undefined {
  if (Object.getPrototypeOf(instance) !== type.prototype) return 'returns another object';
  for (let each = type; each.prototype; each = Object.getPrototypeOf(each)) {
    if (each.name !== 'Object' && each === Reflect.get(globalThis, each.name)) {
      if (Function.prototype.toString.call(each).includes('[native code]'))
        return `builds the built-in ${each.name}`;
    }
    if (hasPrivateMembers(each)) return `adds the #private or accessor members of ${each.name}`;
  }
  return undefined;
}

function varyingMemberOf(plan: ClassPlan, initial: PropertyDescriptorMap): string | undefined {
  const kept = membersOf(plan).filter(({ key, absent }) => !absent && Object.hasOwn(initial, key));
  const second = kept.length > 0 ? construct(plan) : {};
  const varying = kept.find(({ key }) => !Object.is(initial[key].value, Reflect.get(second, key)));
  return varying && `gives ${String(varying.key)} another value each time`;
}

const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|(["'])(?:\\.|(?!\1).)*\1/g;

/** What esbuild, tsc, Babel and SWC write for a private member, when their target has none. */
const PRIVATE_HELPERS =
  /(?:__privateAdd|__classPrivateField[GS]et|_classPrivate\w+InitSpec|_class_private_\w+_init)\)?\(this\b/;

/** No reflection shows private members, so this asks the class's source. */
function hasPrivateMembers(type: object): boolean {
  const source = Function.prototype.toString.call(type).replace(COMMENTS_AND_STRINGS, '');
  const namesAfter = (pattern: RegExp): string[] =>
    [...source.matchAll(pattern)].map(([, name]) => name);
  const statics = namesAfter(/\bstatic\b[\w\s*]*#([\w$]+)/g);
  return (
    PRIVATE_HELPERS.test(source) ||
    namesAfter(/\bthis\.#([\w$]+)/g).some((name) => !statics.includes(name))
  );
}
