// Google's messages that have a JSON form of their own.
import { describe } from '../errors/describe.js';
import { invalidModel, ProtoError } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { defineContract } from '../model/meta-type.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import type { ClassPlan, MemberPlan, ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import type { Class, TypeExpression } from '../types/expressions.js';
import { outerMessageOf } from '../values/any/any.js';
import { ListValue, Struct, Value } from './json-value.js';

const PACKAGE = 'google.protobuf';

const WRAPPED = {
  DoubleValue: 'double',
  FloatValue: 'float',
  Int64Value: 'int64',
  UInt64Value: 'uint64',
  Int32Value: 'int32',
  UInt32Value: 'uint32',
  BoolValue: 'bool',
  StringValue: 'string',
  BytesValue: 'bytes',
} as const;

/** `'firstMember'` is written as the value of its one member. */
export type SpecialForm = 'Any' | 'Timestamp' | 'Duration' | 'FieldMask' | 'Value' | 'firstMember';

const nameInPackage = (fullName: string): string =>
  fullName.startsWith(`${PACKAGE}.`) ? fullName.slice(PACKAGE.length + 1) : '';

export function specialFormOf({ fullName }: ClassPlan): SpecialForm | undefined {
  const name = nameInPackage(fullName);
  if (/^(Any|Timestamp|Duration|FieldMask|Value)$/.test(name)) return name as SpecialForm;
  const hasOneMember = name === 'Struct' || name === 'ListValue' || Object.hasOwn(WRAPPED, name);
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

/** Whether JSON's null is one of Google's values here, and not the lack of one. */
export const isNullAValue = (value: ValuePlan, planner: Planner): boolean =>
  value.kind === 'message'
    ? specialFormOf(planner.planClass(value.type)) === 'Value'
    : isNullValue(value);

/** The members of those that an Any may hold without being listed, in the order of their numbers. */
function membersOfBuiltIn(name: string): Record<string, TypeExpression> | undefined {
  if (Object.hasOwn(WRAPPED, name)) return { value: WRAPPED[name as keyof typeof WRAPPED] };
  if (name === 'Timestamp' || name === 'Duration') return { seconds: 'int64', nanos: 'int32' };
  if (name === 'Any') return { typeUrl: 'string', value: 'bytes' };
  if (name === 'FieldMask') return { paths: ['string'] };
  return name === 'Empty' ? {} : undefined;
}

const builtIns = new Map<string, Class>(Object.entries({ Struct, Value, ListValue }));

function builtInCalled(name: string): Class | undefined {
  const members = membersOfBuiltIn(name);
  if (!members) return builtIns.get(name);
  return cached(builtIns, name, () => {
    const type = class {};
    const contract = defineContract(type, { package: PACKAGE, name, dialect: 'standard' });
    Object.entries(members).forEach(([key, member], index) => {
      const defaultValue =
        member === 'string' ? '' : member === 'bytes' ? new Uint8Array() : undefined;
      contract.add(index + 1, key as never, member as never, { defaultValue });
    });
    return type;
  });
}

/** The type that the URL of an Any names. */
export function packedType(
  typeUrl: string,
  types: readonly Class[] | undefined,
  snapshot: Snapshot,
): { root: PlannedRoot; isUnderValue: boolean } {
  const { planner } = snapshot;
  const name = /\/([^/]+)$/.exec(typeUrl)?.[1];
  if (!name) {
    const reason = `expected a type URL such as "type.googleapis.com/shop.Order", got ${describe(typeUrl)}`;
    throw new Fault('INVALID_VALUE', reason);
  }
  const plans = types?.map((each) => outerMessageOf('the types option', each, snapshot));
  const [listed, ...namesakes] = plans?.filter(({ fullName }) => fullName === name) ?? [];
  if (namesakes.some((plan) => plan !== listed)) {
    invalidModel(
      'the types option',
      `two of the types are called ${name}. Give one a name or a package`,
    );
  }
  const type = listed?.type ?? builtInCalled(nameInPackage(name));
  if (!type) {
    const reason = `the Any holds ${describe(name)}, which is not known. List its class in the types option`;
    throw new Fault('INVALID_VALUE', reason);
  }
  return { root: snapshot.rootOf(type), isUnderValue: !!specialFormOf(planner.planClass(type)) };
}

/** Runs the binary serializer on the content of an Any, so that its errors get the Any's path. */
export function onPacked<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof ProtoError) || !('path' in cause)) throw cause;
    throw new Fault(cause.code, `the Any's content is wrong. ${cause.message}`, undefined, {
      cause,
    });
  }
}
