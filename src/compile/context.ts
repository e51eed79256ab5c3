import type { Footprint } from '../plan/footprint.js';
import type { ClassPlan, ValuePlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';
import type { CompatibilityLevel } from '../types/options.js';
import type { ReadBody, Reader } from '../wire/reader.js';
import type { Write } from '../wire/write.js';

/** Writes and reads the fields of a message, without its tag and length. */
export interface Body {
  readonly write: Write;
  readonly read: ReadBody;
  /** For a root that is no class, whose plan a precompiled module gives in no other way. */
  readonly rootPlan?: ValuePlan;
}

/** What the body of a root writes. */
export const planOfRoot = (body: Body): ValuePlan =>
  body.rootPlan ?? { kind: 'message', type: (body as ClassCodec).plan.type, group: false };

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
  readonly footprint: Footprint;
  /** Takes subtypes and plain objects too. */
  write: Write;
  /** Gives the subtype that the message names. */
  read: ReadBody;
  /** Reads a message that is known to be of this very class. */
  readExact: ReadClass;
  /** The codec for a value that is written as this class. Throws if the value cannot be. */
  route(value: unknown, constructor: unknown): ClassCodec;
  /**
   * False where no object of the class has a guard, unless it was given one of its own. The
   * first value that is written can turn it on, so look it up at each call.
   */
  mayHaveGuards: boolean;
  /** For each member of the class: true to write even a zero, false to leave it off, or undefined. */
  askGuards(owner: object): (boolean | undefined)[];
  /** Compiles now what the stubs would compile later. */
  prepare(): void;
}

export type CodecOf = (type: Class, level?: CompatibilityLevel) => ClassCodec;

/** Makes the functions of one class. A reader's plan is the one with the class's guards. */
export interface BackEnd {
  writer(codec: ClassCodec, codecOf: CodecOf): Write;
  reader(plan: ClassPlan, codecOf: CodecOf, sample?: object): ReadClass;
  /** Only a class of a hierarchy needs it, so a module without subtypes leaves it out. */
  readonly hierarchyReader?: (codec: ClassCodec, codecOf: CodecOf) => ReadBody;
}

/** Whether even an instance of the very class has to pass the checks of `route`. */
export function isAlwaysRouted({ isStrict, options }: ClassPlan): boolean {
  return isStrict || !!options.isAbstract;
}

/** Puts off building a closure that may never be called. */
export function lazily<Settings extends unknown[], Arguments extends unknown[], Result>(
  build: (...settings: Settings) => (...args: Arguments) => Result,
  ...settings: Settings
): (...args: Arguments) => Result {
  let built: ((...args: Arguments) => Result) | undefined;
  return (...args) => (built ??= build(...settings))(...args);
}
