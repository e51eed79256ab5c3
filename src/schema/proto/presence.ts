import { hasGuard } from '../../plan/guards.js';
import { ownLevel, type LevelPlan, type MemberPlan } from '../../plan/plan.js';
import { matcherOf, type ScalarCodec } from '../../types/codec.js';
import type { WireField } from '../fields.js';
import { decodeScalar } from '../scalars.js';
import type { Cardinality } from './definitions.js';

export interface Presence {
  readonly cardinality: Cardinality;
  /** What an absent field means, where that is not protobuf's zero. */
  readonly defaultValue?: unknown;
}

/** Whether the value is the one that Google's libraries leave off the wire. */
export function isWireZero(codec: ScalarCodec, value: unknown): boolean {
  return matcherOf(codec, decodeScalar(codec, new Uint8Array(8)))(value);
}

/** A generated class lists in `static defaults` those that its optional properties do not hold. */
export function declaredDefault(member: MemberPlan, { type, dialect }: LevelPlan): unknown {
  const { value, key, isOmitted, isRequired } = member;
  if (value.kind !== 'scalar' || isOmitted || isRequired) return undefined;
  if (dialect !== 'standard' && member.oneof === undefined) return undefined;
  const defaults: unknown = Object.hasOwn(type, 'defaults')
    ? Reflect.get(type, 'defaults')
    : undefined;
  const declared: unknown = Object.getOwnPropertyDescriptor(defaults ?? {}, key)?.value;
  const isOfType = typeof declared === typeof value.codec.zero;
  return isOfType && (typeof declared !== 'object' || ArrayBuffer.isView(declared))
    ? declared
    : undefined;
}

export function presenceOfMember(member: MemberPlan, level: LevelPlan): Presence {
  const declared = declaredDefault(member, level);
  if (member.isMandatory) return { cardinality: 'required', defaultValue: declared };
  if (declared !== undefined) return { cardinality: 'explicit', defaultValue: declared };
  const { value } = member;
  const isScalar = value.kind === 'scalar';
  let { defaultValue } = member;
  if (isScalar && defaultValue !== undefined && isWireZero(value.codec, defaultValue)) {
    defaultValue = undefined;
  }
  if (member.isRequired) return { cardinality: 'required', defaultValue };
  if (hasGuard(member, level.type.prototype)) return { cardinality: 'explicit' };
  const skipsZero = isScalar && member.isOmitted && defaultValue === undefined;
  return { cardinality: skipsZero ? 'implicit' : 'explicit', defaultValue };
}

export function presenceOf({ owner, member, oneof, value }: WireField): Presence {
  if (member) return presenceOfMember(member, ownLevel(owner.plan!));
  const around = owner.holder?.item;
  if (oneof || (around?.kind === 'wrapper' && around.emptyIsNull))
    return { cardinality: 'explicit' };
  // In a map entry, a wrapper or a root, a missing field reads as the zero of its type.
  const skipsZero = value.kind === 'scalar' && isWireZero(value.codec, value.codec.zero);
  return { cardinality: skipsZero ? 'implicit' : 'explicit' };
}
