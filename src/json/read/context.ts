import { Fault } from '../../errors/fault.js';
import type { Snapshot } from '../../model/snapshot.js';
import type { ClassPlan, ValuePlan } from '../../plan/plan.js';
import type { Dialect } from '../../types/options.js';
import type { ExtensionList } from '../../values/extensions/listed.js';
import type { Budget } from '../budget.js';
import type { LeafScope } from '../leaves/forms.js';
import type { NestedAnys } from './nested-anys.js';

/** The state of one call. */
export interface Reading extends LeafScope {
  depthLeft: number;
  elementsLeft: number;
  readonly budget: Budget;
  readonly extensions: ExtensionList | undefined;
  /** Present inside an Any. */
  nestedAnys: NestedAnys | undefined;
}

/** Checks JSON and gives its value. A collection adds to `existing`, if there is one. */
export type ReadJson = (json: unknown, reading: Reading, existing?: unknown) => unknown;

/** Makes the readers of one snapshot. */
export interface ReadContext {
  readonly snapshot: Snapshot;
  readonly ignoreUnknownFields: boolean;
  readerOf(plan: ValuePlan, dialect: Dialect): ReadJson;
  /** Reads this very class. `read` starts as a stub, which lets recursive types refer to each other. */
  classReaderOf(plan: ClassPlan): { read: ReadJson };
}

/** Accounts for messages or items, and their bytes of memory, before they are made. */
export function claim(reading: Reading, count: number, bytes: number): void {
  reading.budget.spend(bytes);
  if ((reading.elementsLeft -= count) >= 0) return;
  throw new Fault(
    'MAX_ELEMENTS',
    'the JSON has more objects and items than the maxElements option',
  );
}
