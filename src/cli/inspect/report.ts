import { Fault } from '../../errors/fault.js';
import { PrefixStyle, readPrefix, type Frame } from '../../framing/prefix.js';
import { fieldTable, memberTable, plural, totalsLine } from '../../schema/explain/tables.js';
import { Totals } from '../../schema/explain/totals.js';
import { Walker } from '../../schema/explain/walker.js';
import { hintFor } from './hints.js';

// The fields of one message are all in memory at once, with their rows.
const MAX_FIELDS = 1_000_000;
export const LIMITS = { maxDepth: 512, maxMessageSize: Infinity, maxElements: MAX_FIELDS };

const LIMIT_REASONS: Partial<Record<Fault['code'], string>> = {
  MAX_ELEMENTS: `inspect shows no more than ${MAX_FIELDS} fields of one message`,
  MAX_DEPTH: `inspect shows no more than ${LIMITS.maxDepth} levels of groups`,
};

/** A paragraph of the output, or a line about what could not be read. */
type Piece = { readonly lines: string[] } | { readonly problem: string; readonly hint?: string };

/** Lazy, so that a long series of frames is never in memory as a whole. */
export function* report(bytes: Uint8Array, style: PrefixStyle): Generator<Piece> {
  const totals = new Totals();
  let prefixBytes = 0;
  const wholeHint = (): string | undefined => hintFor(bytes, 'TRUNCATED', 0, LIMITS);
  if (style === PrefixStyle.None) {
    yield* reportMessage(bytes, 0, bytes.length, [], totals);
  } else {
    for (let pos = 0, count = 1; pos < bytes.length; count++) {
      const frame = frameAt(bytes, pos, style);
      if (typeof frame === 'string') {
        yield { problem: `at offset ${pos}: ${frame}`, hint: wholeHint() };
        break;
      }
      const { start, end } = frame;
      const heading = `Frame ${count} at offset ${pos}: ${plural(end - start, 'byte')}`;
      prefixBytes += start - pos;
      yield* reportMessage(bytes, start, Math.min(end, bytes.length), [heading], totals);
      if (end > bytes.length) {
        const reason = `frame ${count} has ${plural(end - start, 'byte')}, but the input has ${bytes.length - start} left`;
        yield { problem: `at offset ${pos}: ${reason}`, hint: wholeHint() };
      }
      pos = end;
    }
  }
  yield { lines: memberTable(totals, bytes.length) };
  yield { lines: [totalsLine(totals, bytes.length, prefixBytes)] };
}

function frameAt(bytes: Uint8Array, pos: number, style: PrefixStyle): Frame | string {
  try {
    const frame = readPrefix(bytes, pos, { style, fieldNumber: 0 }, LIMITS);
    return frame ?? 'the input ends inside a length prefix';
  } catch (error) {
    if (error instanceof Fault) return error.reason;
    throw error;
  }
}

function* reportMessage(
  bytes: Uint8Array,
  start: number,
  end: number,
  heading: string[],
  totals: Totals,
): Generator<Piece> {
  const walker = new Walker(bytes, start, end, LIMITS);
  const fault = walker.walk(undefined, '');
  totals.add(walker.fields);
  yield { lines: heading.concat(fieldTable(walker.fields)) };
  if (!fault) return;
  const limit = LIMIT_REASONS[fault.code];
  const field = walker.path && !limit ? `, in field ${walker.path}` : '';
  const hint = hintFor(
    bytes.subarray(start, end),
    fault.code,
    (fault.offset ?? start) - start,
    LIMITS,
  );
  yield { problem: `at offset ${fault.offset}${field}: ${limit ?? fault.reason}`, hint };
}
