import type { ErrorCode } from '../../errors/errors.js';
import { mixUpOf } from '../../framing/mix-ups.js';
import type { Limits } from '../../wire/limits.js';

// Fewer zeros than this are plain to see in the table.
const LEAST_PADDING = 4;

/** The hint that `deserialize` would give, with a flag in the place of a function. */
export function hintFor(
  bytes: Uint8Array,
  code: ErrorCode,
  offset: number,
  limits: Limits,
): string | undefined {
  const hint = mixUpOf(bytes, code, offset, limits);
  if (hint?.includes('zero padding') && bytes.length - offset < LEAST_PADDING) return undefined;
  return hint?.replace(/(\w+) length prefix: .*/, (_, style: string) => {
    const flag = style.replace(/\B[A-Z]/g, '-$&').toLowerCase();
    return `${style} length prefix: add --prefix ${flag}`;
  });
}
