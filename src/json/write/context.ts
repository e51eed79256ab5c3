import type { ClassCodec } from '../../compile/context.js';
import type { Snapshot } from '../../model/snapshot.js';
import type { ValuePlan } from '../../plan/plan.js';
import type { Class } from '../../types/expressions.js';
import type { Dialect } from '../../types/options.js';
import type { ToJsonOptions } from '../options.js';
import type { Output } from './output.js';

/** The state of one call. */
export interface Writing {
  depthLeft: number;
  readonly types: readonly Class[];
}

/** Checks a value and gives its JSON, in the form of the context's output. */
export type WriteJson<Value = unknown> = (value: Value, writing: Writing) => unknown;

/** The options that are built into the writers. */
export type Style = Omit<ToJsonOptions, 'types' | 'model'>;

/** Makes the writers of one snapshot, for one style and output. */
export interface WriteContext {
  readonly snapshot: Snapshot;
  readonly style: Style;
  readonly output: Output;
  writerOf(plan: ValuePlan, dialect: Dialect): WriteJson;
  /** `write` starts as a stub, which lets recursive types refer to each other. */
  classWriterOf(codec: ClassCodec): { write: WriteJson };
}
