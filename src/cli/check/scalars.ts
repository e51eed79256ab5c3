// Whether every value that one scalar type wrote is read unchanged by another.
import { TYPE_FACTS } from '../../schema/type-facts.js';
import type { Layout } from './lock.js';

export const INTEGER = /^([us]?int|s?fixed)(32|64)$/;
export const NET_TYPES = Object.entries(TYPE_FACTS).flatMap(([name, { meaning }]) =>
  meaning ? name : [],
);

/** Each is the rest of a sentence that starts with "old data". */
export const MISREAD = 'would silently be read as other values';
export const UNREADABLE = 'would be refused, skipped or misread';

const NARROW_BITS: Record<string, number | undefined> = {
  Int8Array: 8,
  Uint8ClampedArray: 8,
  Int16Array: 16,
  Uint16Array: 16,
};

function rangeOf({ type, as }: Layout): { isSigned: boolean; magnitude: number } {
  const isSigned = /^[is]/.test(type);
  const bits = NARROW_BITS[as ?? ''] ?? +type.slice(-2);
  return { isSigned, magnitude: as === 'number' ? 53 : bits - +isSigned };
}

/** Undefined for a value that is no number on the wire, and so cannot be packed. */
export function wireTypeOf({ type, wire = type }: Layout): string | undefined {
  if (/^(s?fixed32|float)$/.test(wire)) return 'fixed32';
  if (/^(s?fixed64|double)$/.test(wire)) return 'fixed64';
  return INTEGER.test(wire) || wire === 'bool' ? 'varint' : undefined;
}

function integerFlaw(old: Layout, now: Layout): string | undefined {
  const isZigZag = ({ type }: Layout): boolean => type.startsWith('sint');
  // A reader of another wire type takes a varint as it stands.
  const readsZigZag = isZigZag(now) && wireTypeOf(old) === 'varint';
  if (isZigZag(old) !== readsZigZag) return MISREAD;
  const [from, to] = [rangeOf(old), rangeOf(now)];
  if (from.isSigned && !to.isSigned) return 'would be misread or refused where it is negative';
  // Four bytes are extended by the sign of the type that reads them.
  const gainsSign = old.type === 'fixed32' && to.isSigned;
  if (gainsSign || from.magnitude > to.magnitude)
    return 'would be misread or refused where it is large';
  return undefined;
}

function netFlaw(old: Layout, now: Layout, isLenient: boolean): string | undefined {
  const isRounded =
    old.as !== now.as &&
    (old.as === 'nanoseconds' || (old.as === 'ticks' && old.type === 'timespan'));
  if (isRounded) return 'would be rounded';
  if (old.wire === now.wire) return undefined;
  const both = (pattern: RegExp): boolean => pattern.test(old.wire!) && pattern.test(now.wire!);
  // A guid at level 300 is read from text and from 16 bytes, a time at 200 from either of its forms.
  return both(/^(string|bytes)$/) || (isLenient && both(/^(bcl\.|sfixed64)/))
    ? undefined
    : UNREADABLE;
}

/**
 * What would happen to old data, or undefined if nothing would.
 * @param isLenient Whether the reader takes other wire types than its own, as protobuf-net does.
 */
export function scalarFlaw(old: Layout, now: Layout, isLenient: boolean): string | undefined {
  if (old.type === now.type && old.wire) return netFlaw(old, now, isLenient);
  const isSameWireType = wireTypeOf(old) === wireTypeOf(now);
  if (!isSameWireType && !isLenient) return UNREADABLE;
  if (INTEGER.test(old.type) && INTEGER.test(now.type)) return integerFlaw(old, now);
  if (old.type === now.type || (old.type === 'float' && now.type === 'double')) return undefined;
  if (old.type === 'double' && now.type === 'float') return 'would be rounded or refused';
  return isSameWireType ? 'would be read as another type, or refused' : UNREADABLE;
}
