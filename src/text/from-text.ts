import { Fault, toDeserializeError, within } from '../errors/fault.js';
import { isMessage, TEXT_FORMAT } from '../framing/mix-ups.js';
import { Budget } from '../json/budget.js';
import { placeOf, textOf } from '../json/read/text.js';
import type { PlannedRoot } from '../model/snapshot.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import { ExtensionList } from '../values/extensions/listed.js';
import { snapshotFor } from '../values/options.js';
import { asBytes, type BytesLike } from '../wire/bytes.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { NO_TAG } from '../wire/tags.js';
import { FROM_TEXT_RULES, type FromTextOptions } from './options.js';
import { Parser } from './parser.js';

/**
 * Reads a value from protobuf's text format. For a class, that may be a subtype of it.
 * @param input Text, or its bytes in UTF-8 or UTF-16. A byte-order mark is skipped.
 */
export function fromText<const Type extends TypeExpression>(
  type: Type,
  input: string | BytesLike,
  options?: FromTextOptions,
): ValueOf<Type> {
  const snapshot = snapshotFor('fromText', options, FROM_TEXT_RULES);
  const root = snapshot.rootOf(type);
  try {
    const budget = new Budget(root.limits);
    const text = textOf(input, root.limits, budget);
    const scope = { snapshot, root, types: options?.types };
    const ignoresUnknown = !!(options?.ignoreUnknownFields ?? options?.ignoreUnknownKeys);
    const extensions = options?.extensions && new ExtensionList(options.extensions, snapshot);
    const newParser = (): Parser => new Parser(text, scope, ignoresUnknown, extensions);
    return read(root, text, budget, newParser) as ValueOf<Type>;
  } catch (error) {
    if (error instanceof Fault) {
      error.offset = -1;
      if (!error.code.startsWith('MAX_') && isBinary(input, root.limits)) {
        error.reason =
          'the input looks like a binary message, and not text. Read it with deserialize';
      }
    }
    throw toDeserializeError(error, root.name);
  }
}

/**
 * Whether input that failed to parse is a binary message. Bytes must be whole fields, which a few
 * letters can be by chance. A string has lost its bytes, and so is judged by its first character.
 */
function isBinary(input: unknown, limits: Limits): boolean {
  // eslint-disable-next-line no-control-regex
  if (typeof input === 'string') return /^\s*[\x01-\x08\x0e-\x1f]/.test(input.slice(0, 64));
  try {
    const bytes = asBytes(input);
    const isPlainLine = bytes.every((byte) => byte >= 32 && byte < 127);
    const head = String.fromCharCode(...bytes.subarray(0, 64));
    return !isPlainLine && !TEXT_FORMAT.test(head) && isMessage(bytes, limits);
  } catch {
    // The input is no bytes at all, as its error says.
    return false;
  }
}

/** The text becomes bytes and those are read, so every rule of the binary format holds. */
function read(root: PlannedRoot, text: string, budget: Budget, newParser: () => Parser): unknown {
  let parser = newParser();
  let reader;
  try {
    parser.parse();
    const bytes = parser.out.finish();
    reader = new Reader(bytes, 0, bytes.length, root.limits);
    reader.spend(budget.spent);
    const value = root.body.read(reader, NO_TAG, undefined);
    root.judge?.enforce(value);
    return value;
  } catch (thrown) {
    const error = within(thrown, '');
    // A rule judges the finished value, and so has a path but no place in the text.
    if (!(error instanceof Fault) || error.code === 'BROKEN_RULE') throw error;
    if (reader) {
      const stop = parser.out.draftPosOf(error.offset ?? reader.pos);
      parser = parsedUpTo(newParser(), stop);
    }
    error.reason += ` (${placeOf(text, parser.tokens.at)})`;
    throw error;
  }
}

/** Finds the field that a fault in the bytes came from, so that success keeps no positions. */
function parsedUpTo(parser: Parser, stop: number): Parser {
  parser.stop = stop;
  try {
    parser.parse();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
  return parser;
}
