import type { ClassCodec } from '../../compile/context.js';
import type { Snapshot } from '../../model/snapshot.js';
import type { ValuePlan } from '../../plan/plan.js';
import type { Class } from '../../types/expressions.js';
import type { Dialect } from '../../types/options.js';
import type { ExtensionList } from '../../values/extensions/listed.js';
import type { Limits } from '../../wire/limits.js';
import type { ToJsonOptions } from '../options.js';
import type { Stringifier } from './stringify.js';

/** The state of one call. */
export interface Writing {
  depthLeft: number;
  /** Present inside an Any or an extension: the memory that the contents of the open ones take. */
  unpacked: number | undefined;
  readonly limits: Limits;
  readonly extensions: ExtensionList | undefined;
  readonly types: readonly Class[] | undefined;
  /** Present where the result is to become text. */
  readonly stringifier: Stringifier | undefined;
}

/** Checks a value and gives its JSON. */
export type WriteJson<Value = unknown> = (value: Value, writing: Writing) => unknown;

/** The options that are built into the writers. */
export type Style = Omit<ToJsonOptions, 'types' | 'extensions' | 'model'>;

/** Makes the writers of one snapshot, for one style. */
export interface WriteContext {
  readonly snapshot: Snapshot;
  readonly style: Style;
  readonly mayGenerate: boolean;
  writerOf(plan: ValuePlan, dialect: Dialect): WriteJson;
  /** `write` starts as a stub, which lets recursive types refer to each other. */
  classWriterOf(codec: ClassCodec): { write: WriteJson };
}
