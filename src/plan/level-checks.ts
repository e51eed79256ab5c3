import type { ContractOptions } from '../contracts/options.js';
import { invalidModel } from '../errors/errors.js';
import type { Hierarchy } from './hierarchy.js';
import type { LevelPlan } from './plan.js';

type Reserved = NonNullable<ContractOptions['reserved']>;

export function isReserved(number: number, reserved: Reserved): boolean {
  return reserved.some((entry) =>
    typeof entry === 'object' ? number >= entry[0] && number <= entry[1] : entry === number,
  );
}

/** Members and subtypes share the field numbers of a level: none may be taken twice or reserved. */
export function checkLevel(level: LevelPlan, reserved: Reserved, hierarchy: Hierarchy): void {
  const users = new Map<number, string>();
  const claim = (number: number, name: string, subject: string): void => {
    const user = users.get(number);
    if (user) invalidModel(subject, `${user} has the field number ${number} too. Pick another`);
    users.set(number, subject);
    if (isReserved(number, reserved)) {
      invalidModel(subject, `the field number ${number} is reserved. Pick another`);
    }
    if (reserved.includes(name))
      invalidModel(subject, `the name ${name} is reserved. Pick another`);
  };
  for (const { number, name, label } of level.members) claim(number, name, level.name + label);
  for (const { number, type } of level.subTypes) {
    const name = hierarchy.nameOf(type);
    claim(number, name, `the subtype ${name} of ${level.name}`);
  }
}
