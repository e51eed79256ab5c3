import type { Refuse, ScalarCodec } from './codec.js';
import { fixForEnum } from './type-hints.js';

export function isEnumValue(integer: ScalarCodec, value: unknown): boolean {
  // -0 is written as 0.
  return integer.holds(value === 0 ? 0 : value);
}

export function checkUnderlying({ protoType, skipsZero }: ScalarCodec, refuse: Refuse): void {
  if (/^u?int(32|64)$/.test(protoType) && skipsZero === 'everywhere') return;
  refuse("the underlying type of an enum is 'int32', 'uint32', 'int64' or 'uint64'");
}

/** What an enum of this underlying type holds, and what to do about other values. */
export function expectedOfEnum({ protoType }: ScalarCodec): string {
  const bits = protoType.slice(-2);
  const fix = `Give it ${bits === '64' ? 'bigints' : 'numbers'}, or its underlying type as the third argument`;
  return `${protoType[0] === 'u' ? 'unsigned ' : ''}${bits}-bit integers. ${fix}`;
}

/** A TypeScript enum also maps each number back to its name. */
export function checkedEnum(integer: ScalarCodec, refuse: Refuse, values?: object): ScalarCodec {
  checkUnderlying(integer, refuse);
  const isValid = (value: unknown): boolean =>
    isEnumValue(integer, value) ||
    (typeof value === 'string' && typeof (values as Record<string, unknown>)[value] === 'number');
  if (values && Object.values(values).every(isValid)) return integer;
  const fix = fixForEnum(values);
  return refuse(
    `enumOf takes an enum of ${fix?.includes('asName') ? `integers. ${fix}` : expectedOfEnum(integer)}`,
  );
}
