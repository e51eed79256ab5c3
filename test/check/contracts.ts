// Contracts as data, so that a test can hold two versions of them.
import {
  RuntimeTypeModel,
  type Class,
  type ContractOptions,
  type MemberOptions,
  type ModelOptions,
  type SubTypeOptions,
  type TypeExpression,
} from '../../src';
import { compareLocks, isUnsafe, lineOf, lockOf } from '../../src/cli/check';
import type { Demands } from '../../src/cli/check/comparing';
import type { Lock } from '../../src/cli/check/lock';
import { parseLock, printLock } from '../../src/cli/check/lock-file';

export type Values = Record<string, unknown>;
export type Classes = Record<string, Class<Values>>;
export type Type = TypeExpression | ((classes: Classes) => TypeExpression);
export type Member = [number: number, type: Type, options?: MemberOptions];

export interface Contract {
  members?: Record<string, Member>;
  /** The base comes first among the contracts. */
  base?: [name: string, number: number, options?: SubTypeOptions];
  options?: ContractOptions;
  initial?: Values | ((classes: Classes) => Values);
  /** As the plugin lists those of proto2. */
  defaults?: Values;
  isPrivate?: boolean;
  unions?: Record<string, Record<string, Member>>;
  /** Gives the class an `unknownSubType`, which is named `Other` and the class's name. */
  takesUnknown?: boolean;
}

export type Contracts = Record<string, Contract>;

export function build(
  contracts: Contracts,
  options: ModelOptions = {},
  others: (classes: Classes) => Values = () => ({}),
) {
  const model = RuntimeTypeModel.create({ compile: 'composed', ...options });
  const classes: Classes = {};
  for (const [name, { base, initial, defaults, options, takesUnknown }] of Object.entries(
    contracts,
  )) {
    const Base = (base ? classes[base[0]] : class {}) as new () => object;
    const Own = class extends Base {
      static defaults = defaults;

      constructor() {
        super();
        Object.assign(this, typeof initial === 'function' ? initial(classes) : initial);
      }
    };
    classes[name] = Object.defineProperty(Own, 'name', { value: name }) as Class<Values>;
    const Other = Object.defineProperty(class extends Own {}, 'name', { value: `Other${name}` });
    if (takesUnknown) classes[Other.name] = Other as Class<Values>;
    model.add(classes[name], true, {
      ...options,
      unknownSubType: takesUnknown ? () => Other : undefined,
    });
    if (base) model.add(classes[base[0]]).addSubType(base[1], classes[name], base[2]);
  }
  const resolved = (members: Record<string, Member>) =>
    Object.entries(members).map(([key, [number, given, options]]) => {
      const type =
        typeof given === 'function' && !given.prototype
          ? (given as (classes: Classes) => unknown)(classes)
          : given;
      return [key, [number, type as never, options]] as const;
    });
  for (const [name, { members = {}, unions = {} }] of Object.entries(contracts)) {
    const contract = model.add(classes[name]);
    for (const [key, [number, type, options]] of resolved(members))
      contract.add(number, key, type, options);
    for (const [key, cases] of Object.entries(unions))
      contract.addOneof(key, Object.fromEntries(resolved(cases)));
  }
  const exported = Object.entries(classes).filter(
    ([name]) => !contracts[name.replace(/^Other/, '')].isPrivate,
  );
  const lock = lockOf([{ ...Object.fromEntries(exported), ...others(classes) }], model);
  return { model, classes, lock };
}

export type Built = ReturnType<typeof build>;

/** Contracts of one class, `A`. */
export const one = (members: Contract['members'], rest: Contract = {}): Contracts => ({
  A: { members, ...rest },
});

export const throughFile = (lock: Lock): Lock =>
  parseLock(Buffer.from(printLock(lock)), 'the lock');

/** The unsafe changes of the last step, after each of the others has been accepted. */
export function findings(steps: (Contracts | Built)[], demands: Demands = {}): string[] {
  const [first, ...rest] = steps.map((step) => ('lock' in step ? step : build(step)).lock as Lock);
  let lock = first;
  let lines: string[] = [];
  for (const next of rest) {
    const comparison = compareLocks(throughFile(lock), next, demands);
    lock = comparison.lock;
    lines = comparison.changes.filter(isUnsafe).map(lineOf);
  }
  return lines;
}
