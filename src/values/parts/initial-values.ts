// A picked member that the bytes do not have gets what the contract's constructor would give it.
import type { Key, MemberDeclaration } from '../../contracts/declarations.js';
import type { ContractOptions } from '../../contracts/options.js';
import { isPlainObject } from '../../errors/describe.js';
import { setOwn, type Properties } from '../../plan/access.js';
import { hasGuard } from '../../plan/guards.js';
import { guardKeysOf } from '../../plan/plan.js';
import type { Class } from '../../types/expressions.js';

export type Initialize = (value: object) => void;

/** Reading gives a collection a new one of its own. */
function isEmptyCollection(value: unknown): boolean {
  if (value instanceof Map || value instanceof Set) return value.size === 0;
  const isList =
    Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof Uint8Array));
  return isList
    ? (value as unknown[]).length === 0
    : isPlainObject(value) && Object.keys(value).length === 0;
}

/** With `isFixed`, two samples agree on values that can be shared, and the constructor runs no more. */
export function planInitialValues(
  type: Class,
  options: ContractOptions,
  members: readonly MemberDeclaration[],
  standIn: Class,
): { initialize: Initialize; isFixed: boolean } {
  const runs = !options.skipConstructor && !options.isAbstract && members.length > 0;
  const construct = (): object =>
    runs ? new (type as new () => object)() : Object.create(type.prototype);
  const entriesOf = (sample: object): [Key, unknown][] =>
    members
      .filter(({ union }) => union === undefined)
      .map(({ key, access }): [Key, unknown] => {
        if (access) return [key, runs ? access.get?.(sample) : undefined];
        return [
          key,
          runs && (Object.hasOwn(sample, key) || !(key in Object.prototype))
            ? (sample as Properties)[key]
            : undefined,
        ];
      })
      .filter(([, value]) => value !== undefined && !isEmptyCollection(value));
  const sample = construct();
  for (const { key, access } of members) {
    const keys = guardKeysOf(key, !access);
    // The member of a class with a guard for it is not reset, so neither is the stand-in's.
    if (hasGuard(keys, sample))
      Object.defineProperty(standIn.prototype, keys.shouldSerializeKey!, {});
  }
  const [first, second] = [entriesOf(sample), entriesOf(construct())];
  const isFixed =
    first.length === second.length &&
    first.every(
      ([, value], index) => Object(value) !== value && Object.is(value, second[index][1]),
    );
  const initialize: Initialize = (picked) => {
    for (const [key, value] of isFixed ? first : entriesOf(construct())) setOwn(picked, key, value);
  };
  return { initialize, isFixed };
}
