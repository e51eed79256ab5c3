import { types } from 'node:util';

export const toHex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

/**
 * A value as JSON that keeps its class, order, sign of zero and so on. It is how a value reaches
 * .NET without passing through either serializer, and how two values are compared.
 */
export function notate(value: unknown): unknown {
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { $number: '-0' };
    return Number.isFinite(value) ? value : { $number: String(value) };
  }
  if (typeof value === 'string' && /\p{Surrogate}/u.test(value)) {
    return { $utf16: value.split('').map((unit) => unit.charCodeAt(0)) };
  }
  if (value === undefined) return { $undefined: true };
  if (typeof value !== 'object' || value === null) return value;

  if (Array.isArray(value)) return value.map(notate);
  if (types.isUint8Array(value)) return { $bytes: toHex(value) };
  if (types.isDate(value)) return { $date: value.toISOString() };
  if (value instanceof URL) return { $url: value.href };

  const $type = value.constructor?.name ?? 'Object';
  if (Symbol.iterator in value) return { $type, items: notate([...(value as Iterable<unknown>)]) };
  if ($type === 'Object') return { $type, items: notate(Object.entries(value)) };

  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return { $type, ...Object.fromEntries(members.map(([key, member]) => [key, notate(member)])) };
}
