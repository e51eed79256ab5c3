import { DeserializeError, ProtoError, type ErrorCode } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import { mixUpOf } from '../../framing/mix-ups.js';
import { PrefixStyle, readPrefix, type Frame } from '../../framing/prefix.js';
import { enumEntries } from '../../schema/enums.js';
import { fieldTable, memberTable, plural, totalsLine } from '../../schema/explain/tables.js';
import { Totals } from '../../schema/explain/totals.js';
import { Walker } from '../../schema/explain/walker.js';
import type { WireMessage } from '../../schema/fields.js';
import type { Limits } from '../../wire/limits.js';

// The fields of one message are all in memory at once, with their rows.
const MAX_FIELDS = 1_000_000;
export const LIMITS = { maxDepth: 512, maxMessageSize: Infinity, maxElements: MAX_FIELDS };

const LIMIT_REASONS: Partial<Record<Fault['code'], string>> = {
  MAX_ELEMENTS: `inspect shows no more than ${MAX_FIELDS} fields of one message`,
  MAX_DEPTH: `inspect shows no more than ${LIMITS.maxDepth} levels of groups`,
};

/** A paragraph of the output, or a line about what could not be read. */
export type Piece =
  { readonly lines: string[] } | { readonly problem: string; readonly hint?: string };

/** Where one message is in the input. */
interface Span {
  readonly start: number;
  readonly end: number;
  /** It has no line where the input is one message. */
  readonly heading: string[];
}

/** A table for each message, and then the totals. `message` gives the fields their names. */
export function* report(
  bytes: Uint8Array,
  style: PrefixStyle,
  message?: WireMessage,
): Generator<Piece> {
  const totals = new Totals();
  const prefixBytes = yield* eachMessage(bytes, style, (span) =>
    tableOf(bytes, span, totals, message),
  );
  yield { lines: memberTable(totals, bytes.length) };
  yield { lines: [totalsLine(totals, bytes.length, prefixBytes)] };
}

/** Each message as `print` gives it, with nothing else that a parser would stumble on. */
export function* printAll(
  bytes: Uint8Array,
  style: PrefixStyle,
  print: (bytes: Uint8Array) => string,
): Generator<Piece> {
  yield* eachMessage(bytes, style, function* ({ start, end, heading }) {
    try {
      yield { lines: print(bytes.subarray(start, end)).replace(/\n$/, '').split('\n') };
    } catch (error) {
      if (!(error instanceof ProtoError)) throw error;
      const hint =
        error instanceof DeserializeError
          ? hintFor(bytes.subarray(start, end), error.code, error.offset, LIMITS)
          : undefined;
      yield { problem: [...heading, error.message].join('. '), hint };
    }
  });
}

/** Lazy, so that a long series of frames is never in memory as a whole. Returns the prefixes' size. */
function* eachMessage(
  bytes: Uint8Array,
  style: PrefixStyle,
  show: (span: Span) => Generator<Piece>,
): Generator<Piece, number> {
  if (style === PrefixStyle.None) {
    yield* show({ start: 0, end: bytes.length, heading: [] });
    return 0;
  }
  let prefixBytes = 0;
  const wholeHint = (): string | undefined => hintFor(bytes, 'TRUNCATED', 0, LIMITS);
  for (let pos = 0, count = 1; pos < bytes.length; count++) {
    const frame = frameAt(bytes, pos, style);
    if (typeof frame === 'string') {
      yield { problem: `at offset ${pos}: ${frame}`, hint: wholeHint() };
      break;
    }
    const { start, end } = frame;
    const heading = [`Frame ${count} at offset ${pos}: ${plural(end - start, 'byte')}`];
    prefixBytes += start - pos;
    yield* show({ start, end: Math.min(end, bytes.length), heading });
    if (end > bytes.length) {
      const reason = `frame ${count} has ${plural(end - start, 'byte')}, but the input has ${bytes.length - start} left`;
      yield { problem: `at offset ${pos}: ${reason}`, hint: wholeHint() };
    }
    pos = end;
  }
  return prefixBytes;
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

function* tableOf(
  bytes: Uint8Array,
  { start, end, heading }: Span,
  totals: Totals,
  message: WireMessage | undefined,
): Generator<Piece> {
  const walker = new Walker(bytes, start, end, LIMITS);
  const fault = walker.walk(message, '');
  totals.add(walker.fields);
  nameEnumValues(walker);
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

/** A name is given as an object, since the table would put a string in quotes. */
function nameEnumValues({ instances }: Walker): void {
  for (const [message, all] of instances) {
    for (const { number, item } of message.fields) {
      if (item.kind !== 'scalar' || !item.enum) continue;
      // Of two names for one number, the first wins.
      const entries = enumEntries(item.enum.values).reverse();
      const names = new Map(entries.map(([name, value]) => [value, { toString: () => name }]));
      const nameOf = (value: unknown): unknown =>
        Array.isArray(value) ? value.map(nameOf) : (names.get(value as number) ?? value);
      for (const field of all.flatMap(({ fields }) => fields)) {
        if (field.number === number && !field.isUnknown)
          Object.assign(field, { value: nameOf(field.value) });
      }
    }
  }
}

// Fewer zeros than this are plain to see in the table.
const LEAST_PADDING = 4;

/** The hint that `deserialize` would give, with a flag in the place of a function. */
function hintFor(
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
