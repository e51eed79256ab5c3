// A picked member that the bytes do not have gets what the contract's constructor would give it.
import type { MemberDeclaration } from '../../contracts/declarations.js';
import type { ContractOptions } from '../../contracts/options.js';
import { isPlainObject } from '../../errors/describe.js';
import { setOwn, type Properties } from '../../plan/access.js';
import { hasGuard } from '../../plan/guards.js';
import { guardKeysOf } from '../../plan/plan.js';
import type { Class } from '../../types/expressions.js';

export type Initialize = (value: object) => void;

function isEmptyCollection(value: unknown): boolean {
  if (value instanceof Map || value instanceof Set) return value.size === 0;
  const isList =
    Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof Uint8Array));
  return isList
    ? (value as unknown[]).length === 0
    : isPlainObject(value) && Object.keys(value).length === 0;
}

/** `mayBeConstant` says that two samples agree, on values that objects can share or reading resets. */
export function planInitialValues(
  type: Class,
  options: ContractOptions,
  members: readonly MemberDeclaration[],
  pickClass: Class,
): { initialize: Initialize; mayBeConstant: boolean } {
  const runs = !options.skipConstructor && !options.isAbstract && members.length > 0;
  const construct = (): object =>
    runs ? new (type as new () => object)() : Object.create(type.prototype);
  const sample = construct();
  const guarded = members.filter(({ key, access }) => hasGuard(guardKeysOf(key, !access), sample));
  // Reading does not reset a guarded member, so the pick's class has to show a guard too.
  for (const { key } of guarded) {
    Object.defineProperty(pickClass.prototype, guardKeysOf(key, true).shouldSerializeKey!, {});
  }
  const valueIn = (whole: object, member: MemberDeclaration): unknown => {
    const { key, access, union } = member;
    if (!runs || union !== undefined) return undefined;
    if (access) return access.get?.(whole);
    if (key in Object.prototype && !Object.hasOwn(whole, key)) return undefined;
    try {
      return (whole as Properties)[key];
    } catch (error) {
      // A getter may refuse to be read while its guard says no.
      if (!guarded.includes(member)) throw error;
    }
  };
  const initialize: Initialize = (picked) => {
    const whole = construct();
    for (const member of members) {
      const value = valueIn(whole, member);
      if (value !== undefined) setOwn(picked, member.key, value);
    }
  };
  const second = construct();
  const mayBeConstant = members.every((member) => {
    const [a, b] = [sample, second]
      .map((whole) => valueIn(whole, member))
      .map((value) => (isEmptyCollection(value) ? undefined : value));
    return Object(a) !== a && Object.is(a, b);
  });
  return { initialize, mayBeConstant };
}
