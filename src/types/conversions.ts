import { describe } from '../errors/describe.js';
import { Fault, invalidValue } from '../errors/fault.js';
import type { Conversion } from './expressions.js';

interface Converted {
  readonly conversion: Conversion<unknown, unknown>;
}

// A conversion that throws has refused the value, so its error gets a path like any other refusal.
function refusal(name: string, cause: unknown, offset?: number): Fault {
  if (cause instanceof Fault) return cause;
  const reason = (cause as Error | undefined)?.message ?? describe(cause);
  return new Fault('INVALID_VALUE', `the surrogate's ${name} threw: ${reason}`, offset, { cause });
}

export function toWire({ conversion }: Converted, value: unknown): unknown {
  if (value === undefined || (value === null && !conversion.takesNull))
    invalidValue('a value for the surrogate', value);
  try {
    return conversion.toWire(value);
  } catch (error) {
    throw refusal('toWire', error);
  }
}

export function fromWire({ conversion }: Converted, wire: unknown, offset: number): unknown {
  try {
    return conversion.fromWire(wire);
  } catch (error) {
    throw refusal('fromWire', error, offset);
  }
}
