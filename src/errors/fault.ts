import { describe } from './describe.js';
import { DeserializeError, SerializeError, type ErrorCode, type Issue } from './errors.js';

/**
 * A failure on its way out of a serializer. It collects its path as it unwinds, so that success
 * pays for no bookkeeping, and becomes a public error at the top. Errors of user code pass by it.
 */
export class Fault {
  /** Innermost first. `owner` is the object that the step leads out of. */
  readonly steps: { label: string; owner?: unknown }[] = [];

  constructor(
    readonly code: ErrorCode,
    public reason: string,
    public offset?: number,
    readonly options?: { cause?: unknown; issues?: readonly Issue[] },
  ) {}
}

function mismatch(code: ErrorCode, expected: string, value: unknown, fix = ''): never {
  throw new Fault(code, `expected ${expected}, got ${describe(value)}${fix}`);
}

export function invalidValue(expected: string, value: unknown, fix?: string): never {
  mismatch('INVALID_VALUE', expected, value, fix);
}

export function invalidArgument(expected: string, value: unknown, fix?: string): never {
  mismatch('INVALID_ARGUMENT', expected, value, fix);
}

export function checkInteger(argument: string, value: number, from: number, to: number): void {
  if (Number.isInteger(value) && value >= from && value <= to) return;
  invalidArgument(`${argument} from ${from} to ${to}`, value);
}

export function tooDeep(offset?: number): never {
  throw new Fault('MAX_DEPTH', 'messages are nested deeper than the maxDepth option', offset);
}

export function tooLarge(size: number, limit: number, offset?: number): never {
  const reason = `${size} bytes are more than the maxMessageSize option (${limit})`;
  throw new Fault('MAX_MESSAGE_SIZE', reason, offset);
}

/** Adds a step to the path of a fault, and returns what to throw on. */
export function within(error: unknown, label: string, owner?: unknown): unknown {
  const fault = isStackOverflow(error)
    ? new Fault('MAX_DEPTH', 'the call stack ran out before maxDepth', undefined, { cause: error })
    : error;
  if (fault instanceof Fault) fault.steps.push({ label, owner });
  return fault;
}

/** As `within`, for an item of a list. A negative index means that no item was at fault. */
export function withinItem(error: unknown, index: number): unknown {
  return index < 0 ? error : within(error, `[${index}]`);
}

export function toSerializeError(error: unknown, root: string): unknown {
  if (!(error instanceof Fault)) return error;
  // A cycle shows as one of the limits, so only then is the path searched for an object met twice.
  const mayBeCycle = error.code === 'MAX_DEPTH' || error.code === 'MAX_MESSAGE_SIZE';
  const owners = new Set<unknown>();
  let path = root;
  for (const { label, owner } of error.steps.reverse()) {
    if (mayBeCycle && owner && owners.has(owner)) {
      const reason = 'the object is cyclic: it contains itself. Store an id to break the cycle';
      return new SerializeError('CYCLE', reason, path);
    }
    owners.add(owner);
    path += label;
  }
  return new SerializeError(error.code, error.reason, path, error.options);
}

/** `base` is where the bytes that were being read start in the whole input. */
export function toDeserializeError(error: unknown, root: string, base = 0): unknown {
  if (!(error instanceof Fault)) return error;
  const path = error.steps.reduceRight((outer, step) => outer + step.label, root);
  const offset = base + (error.offset ?? 0);
  return new DeserializeError(error.code, error.reason, path, offset, error.options);
}

/** No regular expression here: V8 aborts the process if it compiles one at the end of the stack. */
function isStackOverflow(error: unknown): boolean {
  const message = (error as Error | undefined)?.message;
  return (
    typeof message === 'string' &&
    (message.startsWith('Maximum call stack') || message.startsWith('too much recursion'))
  );
}
