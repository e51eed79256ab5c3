import { abridge } from './describe.js';

/** What went wrong, as a name that stays the same from release to release. More may be added. */
export type ErrorCode =
  | 'INVALID_MODEL'
  | 'NOT_A_CONTRACT'
  | 'MODEL_FROZEN'
  | 'EVAL_REFUSED'
  | 'INVALID_ARGUMENT'
  | 'INVALID_VALUE'
  | 'BROKEN_RULE'
  | 'UNEXPECTED_SUBTYPE'
  | 'CYCLE'
  | 'TARGET_TOO_SMALL'
  | 'TRUNCATED'
  | 'MALFORMED'
  | 'WRONG_WIRE_TYPE'
  | 'INVALID_UTF8'
  | 'DAMAGED_RECORD'
  | 'UNSUPPORTED_VERSION'
  | 'MAX_DEPTH'
  | 'MAX_MESSAGE_SIZE'
  | 'MAX_ELEMENTS'
  | 'MAX_MEMORY';

/** A mandatory member that is absent, or a rule of a `validate` schema that a value breaks. */
export interface Issue {
  /** The way from the whole value to the part at fault, such as `prices[1].cents`. It may be empty. */
  readonly path: string;
  /** What is wrong there. */
  readonly message: string;
}

/** The base of every error that this library raises. */
export class ProtoError extends Error {
  override name = 'ProtoError';
  /** The kind of failure. Branch on this, not on the message. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A contract or a model is declared wrongly. The message names the class, the member and the fix. */
export class ModelError extends ProtoError {
  override name = 'ModelError';
}

/** A value does not fit its declared type. */
export class SerializeError extends ProtoError {
  override name = 'SerializeError';
  /** Where the value is, such as `Order.lines[2].quantity`. */
  readonly path: string;

  constructor(code: ErrorCode, reason: string, path: string, options?: { cause?: unknown }) {
    super(code, `Cannot serialize ${abridge(path)}: ${reason}`, options);
    this.path = path;
  }
}

/** The input is malformed, exceeds a limit or does not match the type. */
export class DeserializeError extends ProtoError {
  override name = 'DeserializeError';
  /** The member being read, such as `Order.lines[2].quantity`. */
  readonly path: string;
  /** The position of the fault, in bytes from the start of the input. -1 for JSON. */
  readonly offset: number;
  /** All that is wrong with the value, if the code is `BROKEN_RULE`. Otherwise it is empty. */
  readonly issues: readonly Issue[];

  constructor(
    code: ErrorCode,
    reason: string,
    path: string,
    offset: number,
    options?: { cause?: unknown; issues?: readonly Issue[] | undefined },
  ) {
    super(
      code,
      `Cannot deserialize ${abridge(path)}${offset < 0 ? '' : ` at offset ${offset}`}: ${reason}`,
      options,
    );
    this.path = path;
    this.offset = offset;
    this.issues = options?.issues ?? [];
  }
}

export function invalidModel(subject: string, reason: string, code?: ErrorCode): never {
  throw new ModelError(code ?? 'INVALID_MODEL', `Cannot use ${subject}: ${reason}`);
}
