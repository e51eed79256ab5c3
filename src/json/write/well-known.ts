import { getMember } from '../../compile/instances.js';
import { Fault, invalidValue, toDeserializeError, within } from '../../errors/fault.js';
import { readBody, type Root } from '../../framing/message.js';
import { emptyCollection } from '../../plan/collections.js';
import { isCollection, type ClassPlan, type MemberPlan, type ScalarPlan } from '../../plan/plan.js';
import { camelCase } from '../../schema/names.js';
import { asBytes } from '../../wire/bytes.js';
import { Reader } from '../../wire/reader.js';
import { onPacked, packedType } from '../any.js';
import { checked } from '../leaves/forms.js';
import { formatDuration, formatTimestamp } from '../leaves/times.js';
import { memberAt, specialFormOf } from '../well-known.js';
import type { WriteContext, WriteJson, Writing } from './context.js';

const NUMBER_VALUE = 2;

/** Hands `use` the value of a member, or its zero, and puts the member in the path of an error. */
function withMember<Result>(
  member: MemberPlan,
  use: (value: unknown, writing: Writing) => Result,
): (owner: object, writing: Writing) => Result {
  const { value } = member;
  const zero = isCollection(value) ? emptyCollection(value) : (value as ScalarPlan).codec?.zero;
  return (owner, writing) => {
    try {
      return use(getMember(member, owner) ?? zero, writing);
    } catch (error) {
      throw within(error, member.label, owner);
    }
  };
}

function scalarAt(plan: ClassPlan, number: number): WriteJson<object> {
  const member = memberAt(plan, number);
  return withMember(member, (value) => checked((member.value as ScalarPlan).codec, value));
}

/** Undefined for a class that is an ordinary object in JSON. */
export function specialWriter(
  plan: ClassPlan,
  context: WriteContext,
): WriteJson<object> | undefined {
  const form = specialFormOf(plan);
  switch (form) {
    case 'firstMember': {
      const member = memberAt(plan, 1);
      return withMember(member, context.writerOf(member.value, 'standard'));
    }
    case 'Timestamp':
    case 'Duration': {
      const [seconds, nanos] = [scalarAt(plan, 1), scalarAt(plan, 2)];
      return (owner, writing) => {
        const time = {
          seconds: Number(seconds(owner, writing)),
          nanos: Number(nanos(owner, writing)),
        };
        return form === 'Timestamp' ? formatTimestamp(time) : formatDuration(time, false);
      };
    }
    case 'FieldMask':
      return withMember(memberAt(plan, 1), (paths) =>
        Array.isArray(paths) ? paths.map(maskPath).join() : invalidValue('an Array', paths),
      );
    case 'Value':
      return kindWriter(plan, context);
    case 'Any':
      return anyWriter(plan, context);
    default:
      return undefined;
  }
}

/** Any other path would come back from camel case as another. */
function maskPath(path: unknown): string {
  if (typeof path === 'string' && path && !/[A-Z,]|_(?![a-z])/.test(path)) return camelCase(path);
  return invalidValue("a path in lower snake case, such as 'ship_to.city'", path);
}

function kindWriter(plan: ClassPlan, context: WriteContext): WriteJson<object> {
  // Text such as "NaN" would come back as a string.
  const writeNumber: WriteJson = (value, { stringifier }) => {
    if (stringifier && Object.is(value, -0)) return stringifier.verbatim('-0');
    return Number.isFinite(value) ? value : invalidValue('a finite number', value);
  };
  const kinds = plan.levels[0].members.map((member) => ({
    member,
    write: withMember(
      member,
      member.number === NUMBER_VALUE ? writeNumber : context.writerOf(member.value, 'standard'),
    ),
  }));
  return (owner, writing) => {
    for (const { member, write } of kinds) {
      if (getMember(member, owner) != null) return write(owner, writing);
    }
    throw new Fault(
      'INVALID_VALUE',
      'a google.protobuf.Value has no kind. For null, set nullValue',
    );
  };
}

/** The bytes in the outermost Any are copies. Deeper ones are views of those, and cost no time. */
function unpack(root: Root, bytes: Uint8Array, writing: Writing): unknown {
  try {
    const reader = new Reader(asBytes(bytes), 0, bytes.length, root.limits);
    reader.givesViews = writing.unpacked !== undefined;
    reader.spend(writing.unpacked ?? 0);
    const content = readBody(root, reader);
    writing.unpacked = reader.spent;
    return content;
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}

function anyWriter(plan: ClassPlan, context: WriteContext): WriteJson<object> {
  const { snapshot } = context;
  const [typeUrlOf, bytesOf] = [scalarAt(plan, 1), scalarAt(plan, 2)];
  return (owner, writing) => {
    const typeUrl = typeUrlOf(owner, writing) as string;
    const bytes = bytesOf(owner, writing) as Uint8Array;
    if (typeUrl === '' && bytes.length === 0) return {};
    const { root, isUnderValue } = packedType(typeUrl, writing.types, snapshot);
    const { unpacked } = writing;
    const content = onPacked(() => unpack(root, bytes, writing));
    const json = context.writerOf(root.plan, snapshot.planner.options.dialect)(content, writing);
    writing.unpacked = unpacked;
    return { '@type': typeUrl, ...(isUnderValue ? { value: json } : (json as object)) };
  };
}
