import { describe } from '../../errors/describe.js';
import type { Snapshot } from '../../model/snapshot.js';
import type { ClassPlan } from '../../plan/plan.js';
import { wrongArgument } from '../contracts.js';

/** The members of `google.protobuf.Any`. */
export interface PackedAny {
  /** The full name of the message, after a prefix that ends in a slash. */
  typeUrl: string;
  /** The bytes of the message. */
  value: Uint8Array;
}

/** The message that the bytes of a type are: for a subtype, the root of its hierarchy. */
export function outerMessageOf(caller: string, type: unknown, snapshot: Snapshot): ClassPlan {
  let { plan } = snapshot.rootOf(type);
  while (plan.kind === 'surrogate') plan = plan.wire;
  if (plan.kind !== 'message') {
    const reason = `an Any holds a message, and ${describe(type)} is not written as one`;
    wrongArgument(caller, `${reason}. Put the value in a contract`);
  }
  const { planner } = snapshot;
  return planner.planClass(planner.planClass(plan.type).levels[0].type);
}
