import { checkOneof, getMember, isSet, oneofsOf } from '../compile/instances.js';
import { describe } from '../errors/describe.js';
import { askGuard } from '../plan/guards.js';
import { propertyName } from '../plan/names.js';
import { isSameProperty } from '../plan/plan.js';
import { classPlanOf, contractOfInstance, toValueError, wrongArgument } from './contracts.js';
import { rootsFor, type ValueOptions } from './options.js';

/** The properties of `T` that can be unset, as every member of a oneof can. */
export type OneofKey<T> = {
  [Key in keyof T]-?: undefined extends T[Key] ? Key : null extends T[Key] ? Key : never;
}[keyof T];

/**
 * The name of the property that is set in a oneof, or of a union's case. Undefined if none is set.
 * @param name What the members give as their `oneof` option, or that name in camel case.
 */
export function whichOneof<T extends object>(
  value: T,
  name: string,
  options?: ValueOptions,
): OneofKey<T> | undefined {
  const roots = rootsFor('whichOneof', options);
  const contract = contractOfInstance('whichOneof', value, roots, 'Make an instance with create()');
  const plan = classPlanOf('whichOneof', contract, roots);
  const oneofs = plan.levels.flatMap(oneofsOf);
  const named =
    oneofs.find(([{ oneof, union }]) => oneof === name || union === name) ??
    oneofs.find(([{ oneof }]) => propertyName(oneof!) === name);
  // Each class of a hierarchy has its own oneofs, and the nearest hides any other of its name.
  // One that annotates a member of the base's again continues that.
  const group = oneofs
    .filter(([member]) => member.oneof === named?.[0].oneof)
    .reduce((earlier, own) => {
      const others = earlier.filter((member) => !own.some((each) => isSameProperty(each, member)));
      return others.length < earlier.length ? [...others, ...own] : own;
    }, []);
  if (group.length === 0) {
    const known = oneofs.map(([member]) => describe(member.oneof)).join(', ') || 'none';
    wrongArgument('whichOneof', `${plan.name} has no oneof ${describe(name)}. It has ${known}`);
  }
  try {
    checkOneof(group, value);
    return group.find(
      (member) => askGuard(member, value) !== false && isSet(member, getMember(member, value)),
    )?.key as OneofKey<T> | undefined;
  } catch (error) {
    throw toValueError(error, 'choose', plan.name);
  }
}
