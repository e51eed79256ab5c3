import { isBuiltIn, quote } from '../../errors/describe.js';
import { float32, float64, uint64, words } from '../../wire/bits.js';
import { shortestFloat } from '../shortest-float.js';
import type { ExplainedField } from './explanation.js';

const MAX_CHARACTERS = 60;
const MAX_BYTES = 16;
const MAX_ITEMS = 10;

/** The value of a field in a few words, on one line. */
export function showValue({ value, type, isUnknown }: ExplainedField): string {
  if (value === undefined) return '';
  const other = isUnknown && otherReading(type, value);
  return other ? `${show(value)} (${other})` : show(value);
}

function show(value: unknown): string {
  if (typeof value === 'string') return showText(value);
  if (Array.isArray(value)) return `[${abridge(value, MAX_ITEMS, show, ', ')}]`;
  if (isBuiltIn(value, Date)) return value.toISOString();
  if (isBuiltIn(value, Uint8Array)) {
    return abridge(value, MAX_BYTES, (byte) => byte.toString(16).padStart(2, '0'), ' ');
  }
  return Object.is(value, -0) ? '-0' : String(value);
}

function abridge<T>(
  items: ArrayLike<T>,
  limit: number,
  each: (item: T) => string,
  gap: string,
): string {
  const shown = Array.from({ length: Math.min(items.length, limit) }, (_, at) => each(items[at]));
  return (items.length > limit ? [...shown, '...'] : shown).join(gap);
}

function showText(text: string): string {
  return quote(text.slice(0, MAX_CHARACTERS)) + (text.length > MAX_CHARACTERS ? '...' : '');
}

/** What else the bits of a number without a declared type may well mean. */
function otherReading(type: string, value: unknown): string | undefined {
  if (type === 'fixed32') {
    words[0] = value as number;
    if (isEveryday(float32[0])) return `float ${shortestFloat(float32[0])}`;
    return words[0] < 0 ? `signed ${words[0]}` : undefined;
  }
  if (typeof value !== 'bigint') return undefined;
  uint64[0] = value;
  if (type === 'fixed64' && isEveryday(float64[0])) return `double ${float64[0]}`;
  return value >> 63n ? `signed ${BigInt.asIntN(64, value)}` : undefined;
}

const isEveryday = (value: number): boolean => Math.abs(value) > 1e-20 && Math.abs(value) < 1e20;
