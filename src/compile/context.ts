import type { ClassPlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';
import type { CompatibilityLevel } from '../types/options.js';
import type { ReadBody, Reader } from '../wire/reader.js';
import type { Write } from '../wire/write.js';

/** Writes and reads the fields of a message, without its tag and length. */
export interface Body {
  readonly write: Write;
  readonly read: ReadBody;
}

/** `isBlank` says that `existing` comes straight from the constructor, so this is no merge. */
export type ReadClass = (
  reader: Reader,
  endTag: number,
  existing: unknown,
  isBlank?: boolean,
) => unknown;

/**
 * The serializer of one class. Its functions start as stubs that compile on their first call and
 * replace themselves, which lets recursive types refer to each other: look them up at each call.
 */
export interface ClassCodec extends Body {
  readonly plan: ClassPlan;
  /** Takes subtypes and plain objects too. */
  write: Write;
  /** Gives the subtype that the message names. */
  read: ReadBody;
  /** Reads a message that is known to be of this very class. */
  readExact: ReadClass;
  /** The codec for a value that is written as this class. Throws if the value cannot be. */
  route(value: unknown, constructor: unknown): ClassCodec;
  /** Compiles now what the stubs would compile later. */
  prepare(): void;
}

export type CodecOf = (type: Class, level?: CompatibilityLevel) => ClassCodec;
