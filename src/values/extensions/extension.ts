import type { Field } from '../../compile/composed/field.js';
import { composeField } from '../../compile/composed/values.js';
import { isSet } from '../../compile/instances.js';
import type { Judge } from '../../compile/rules.js';
import { ancestorsOf } from '../../contracts/declarations.js';
import type { MemberOptions } from '../../contracts/options.js';
import { describe, isPlainObject } from '../../errors/describe.js';
import { invalidModel } from '../../errors/errors.js';
import { encode, toBytes } from '../../framing/message.js';
import type { Snapshot } from '../../model/snapshot.js';
import { planMember } from '../../plan/members.js';
import {
  partsOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { callable, MEMBER_RULES } from '../../plan/validate.js';
import type { Class, TypeExpression } from '../../types/expressions.js';
import { DataFormat } from '../../types/options.js';
import type { Limits } from '../../wire/limits.js';
import { classPlanOf, contractOfInstance, wrongArgument } from '../contracts.js';
import { snapshotFor, type ValueOptions } from '../options.js';

/** How an extension is laid out, in the words of a member's options, and where it is kept. */
export interface ExtensionOptions
  extends ValueOptions, Pick<MemberOptions, (typeof LAYOUT_OPTIONS)[number]> {
  /**
   * The class whose field numbers the extension shares. The default is the message's own class;
   * name a base to reach that level of a hierarchy.
   */
  extendee?: Class | undefined;
}

/** An unknown field of one level of a class, planned as if it were a member. */
export interface Extension {
  /** What the paths of errors start with, such as `Order[100]`. */
  readonly name: string;
  readonly level: LevelPlan;
  readonly member: MemberPlan;
  readonly field: Field;
  readonly limits: Limits;
  /** Present if the value has mandatory members or rules, at any depth. */
  readonly judge: Judge | undefined;
}

const LAYOUT_OPTIONS = [
  'isPacked',
  'dataFormat',
  'keyFormat',
  'valueFormat',
  'compatibilityLevel',
  'nullWrappedValue',
  'defaultValue',
] as const;

export function planExtension(
  caller: string,
  message: object,
  number: number,
  type: TypeExpression,
  options: ExtensionOptions | undefined,
): Extension {
  const rules = Object.fromEntries(LAYOUT_OPTIONS.map((name) => [name, MEMBER_RULES[name]]));
  const snapshot = snapshotFor(caller, options, { ...rules, extendee: callable });
  const { plan, level } = extendedLevel(caller, message, options?.extendee, snapshot);
  return planAtLevel(snapshot, plan, level, number, type, options);
}

export function planAtLevel(
  snapshot: Snapshot,
  plan: ClassPlan,
  level: LevelPlan,
  number: number,
  type: TypeExpression,
  options: ExtensionOptions | undefined,
): Extension {
  const name = `${level.name}[${number}]`;
  checkRoom(name, number, plan, level);
  if (type === undefined) invalidModel(name, "it has no type. Give one such as 'int32'");
  const site = snapshot.planner.siteOf(level.name, [level.type, ...ancestorsOf(level.type)]);
  const layout: MemberOptions = Object.fromEntries(
    LAYOUT_OPTIONS.map((option) => [option, options?.[option]]),
  );
  if (level.dialect !== 'standard') {
    // As at the root, no member holds the value, so protobuf-net gives it no level.
    layout.compatibilityLevel ??= 200;
    if (layout.dataFormat === DataFormat.ZigZag) {
      const fix = "Remove the option for its bytes, or use 'sint32' or 'sint64' for zigzag";
      invalidModel(name, `protobuf-net ignores DataFormat.ZigZag in an extension. ${fix}`);
    }
  }
  // The key only names the field in errors, as no class has such a property.
  const declaration = { number, key: `[${number}]`, type, options: layout };
  const member = planMember(declaration, level.type, site);
  const field = composeField(number, member.value, level.dialect, snapshot.compiler.codecOf);
  // The model knows whether there are rules only once it has planned all that the value can hold.
  const planAll = (value: ValuePlan): unknown =>
    value.kind === 'message' ? snapshot.rootOf(value.type) : partsOf(value).forEach(planAll);
  planAll(member.value);
  const { limits } = snapshot.rootOf(plan.type);
  return { name, level, member, field, limits, judge: snapshot.judgeOf(member.value) };
}

/** Unknown fields are kept out of sight, so the engine's own refusal would not come. */
export function checkChangeable(caller: string, message: object): void {
  if (Object.isFrozen(message)) {
    wrongArgument(caller, 'the message is frozen. Change a copy, from copyWith(message, {})');
  }
}

/** The value with its tags. Unlike a member, an extension is written even if it is zero. */
export function writeExtension(extension: Extension, value: unknown): Uint8Array {
  const { name, member, field, limits } = extension;
  if (!isSet(member, value)) return new Uint8Array(0);
  return encode({ name, limits, body: field }, value, toBytes);
}

function extendedLevel(
  caller: string,
  message: object,
  extendee: Class | undefined,
  snapshot: Snapshot,
): { plan: ClassPlan; level: LevelPlan } {
  const type =
    extendee && isPlainObject(message)
      ? extendee
      : contractOfInstance(caller, message, snapshot, 'Name its class with the option extendee');
  const plan = classPlanOf(caller, type, snapshot);
  const level = plan.levels.find((each) => each.type === (extendee ?? type));
  if (level) return { plan, level };
  const expected = `an instance of ${snapshot.planner.hierarchy.nameOf(extendee!)}`;
  return wrongArgument(caller, `expected ${expected}, got ${describe(message)}`);
}

function checkRoom(name: string, number: number, plan: ClassPlan, level: LevelPlan): void {
  if (!plan.extensible) {
    invalidModel(name, `${plan.name} keeps no unknown fields. Set extensible: true on it`);
  }
  const member = level.members.find((each) => each.number === number);
  if (member) invalidModel(name, `it is the member ${level.name}${member.label}. Use the property`);
  if (level.subTypes.some((subType) => subType.number === number)) {
    invalidModel(name, 'it is the number of a subtype. Choose another');
  }
}
