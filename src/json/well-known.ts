// Google's messages that have a JSON form of their own.
import { invalidModel } from '../errors/errors.js';
import { takesNull, type ClassPlan, type MemberPlan, type ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { WRAPPED_TYPES } from '../schema/built-in-messages.js';

export const PACKAGE = 'google.protobuf';

/** `'firstMember'` is written as the value of its one member. */
type SpecialForm = 'Any' | 'Timestamp' | 'Duration' | 'FieldMask' | 'Value' | 'firstMember';

export const nameInPackage = (fullName: string): string =>
  fullName.startsWith(`${PACKAGE}.`) ? fullName.slice(PACKAGE.length + 1) : '';

export function specialFormOf({ fullName }: ClassPlan): SpecialForm | undefined {
  const name = nameInPackage(fullName);
  if (/^(Any|Timestamp|Duration|FieldMask|Value)$/.test(name)) return name as SpecialForm;
  const hasOneMember = name === 'Struct' || name === 'ListValue' || WRAPPED_TYPES.has(name);
  return hasOneMember ? 'firstMember' : undefined;
}

export function memberAt(plan: ClassPlan, number: number): MemberPlan {
  return (
    plan.levels[0].members.find((member) => member.number === number) ??
    invalidModel(
      plan.name,
      `it is called ${plan.fullName}, but lacks that message's field ${number}`,
    )
  );
}

export const isNullValue = (value: ValuePlan): boolean =>
  value.kind === 'scalar' &&
  /(^|\.)NullValue$/.test(value.enum?.name ?? '') &&
  'NULL_VALUE' in value.enum!.values;

/** Whether JSON's null stands for a value that is not null itself, and not for the lack of one. */
export function isNullAValue(value: ValuePlan, planner: Planner): boolean {
  if (value.kind === 'message') return specialFormOf(planner.planClass(value.type)) === 'Value';
  if (value.kind !== 'surrogate') return isNullValue(value);
  return !takesNull(value) && (takesNull(value.wire) || isNullAValue(value.wire, planner));
}
