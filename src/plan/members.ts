import {
  propertyOf,
  type Access,
  type Key,
  type MemberDeclaration,
} from '../contracts/declarations.js';
import type { MemberOptions } from '../contracts/options.js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { nearName } from '../errors/suggest.js';
import { constant, matcherOf, unshared, type Codec } from '../types/codec.js';
import type { Class } from '../types/expressions.js';
import { DataFormat } from '../types/options.js';
import { make } from '../types/recipes.js';
import { trialWrite } from '../types/trial.js';
import { fixForEnum } from '../types/type-hints.js';
import {
  caseAccess,
  findProperty,
  inPlaceAccess,
  ownPropertyAccess,
  privateAccess,
} from './access.js';
import { emptyOf } from './collections.js';
import { inferType } from './inference.js';
import {
  isCollection,
  isMergeable,
  labelOf,
  plainMember,
  takesNull,
  type MemberPlan,
  type Omission,
  type ValuePlan,
} from './plan.js';
import type { Site } from './site.js';
import { checkFieldNumber, checkOptions, MEMBER_RULES } from './validate.js';
import { innerOmission, planValue } from './values.js';

type Option = keyof MemberOptions;

const CONTRADICTIONS: readonly (readonly [Option, ...Option[]])[] = [
  ['optional', 'nullable', 'isRequired'],
  ['defaultValue', 'optional', 'nullable', 'oneof', 'nullWrappedValue'],
  ['isRequired', 'oneof', 'nullWrappedValue'],
  ['mandatory', 'optional', 'nullable', 'defaultValue', 'oneof'],
];

/**
 * @param owner The class being planned, which may override a member's accessor.
 * @param cases For a case of a union, the names of all its cases.
 */
export function planMember(
  member: MemberDeclaration,
  owner: Class,
  level: Site,
  cases?: readonly Key[],
): MemberPlan {
  const { number, key, options, union } = member;
  const holder = propertyOf(member);
  const subject = level.subject + labelOf(holder) + (cases ? labelOf(key) : '');
  checkFieldNumber(subject, number);
  // An enum in the place of the type has been taken for the options.
  const isOption = (name: string): unknown => nearName(name, Object.keys(MEMBER_RULES));
  const enumFix = !member.type && !Object.keys(options).some(isOption) && fixForEnum(options);
  if (enumFix) invalidModel(subject, `expected a type or options, got an enum. ${enumFix}`);
  checkOptions(subject, options, MEMBER_RULES);
  const compatibilityLevel = options.compatibilityLevel ?? level.compatibilityLevel;
  const site: Site = {
    ...level,
    subject,
    options,
    dataFormat: options.dataFormat ?? DataFormat.Default,
    compatibilityLevel,
    holderLevel: compatibilityLevel,
  };
  const isContract = (type: Class): boolean => !!site.contractOptions(type);
  const type =
    member.type ?? inferType(owner, key, number, isContract, (why) => invalidModel(subject, why));
  const unwrapped = planValue(type, site);
  if (cases && isCollection(unwrapped)) {
    invalidModel(subject, 'a case cannot be a collection. Put that in a contract');
  }
  checkOptionsFit(unwrapped, site);
  const value = wrap(unwrapped, site);
  if (options.mandatory && isCollection(value)) {
    const reason = 'an empty collection is absent on the wire, so it cannot be mandatory';
    invalidModel(subject, `${reason}. Use a validate schema, or nullWrappedCollection`);
  }
  const isOptional =
    options.optional || options.mandatory || (options.oneof !== undefined && !options.nullable);
  const hasPresence = isOptional || options.nullable || value.kind === 'wrapper';
  const { isOmitted, absent } = hasPresence
    ? { isOmitted: undefined, absent: make(constant, isOptional ? undefined : null) }
    : implicitAbsence(value, options.defaultValue);
  const property = findProperty(owner.prototype, holder);
  const isAccessor = holder !== '__proto__' && !!(property?.get ?? property?.set);
  // A plain property has been reset to its absent value, if it has one; a setter may ignore that.
  const keepsOldValue = isMergeable(value) && (isAccessor || !absent || value.kind === 'builtIn');
  const writesZero = options.isRequired || (site.writesZeros && options.defaultValue === undefined);
  const isBoxedNullAbsent = hasPresence && !options.mandatory;
  const writesNull =
    takesNull(value) && !(value.kind === 'boxed' ? isBoxedNullAbsent : options.nullable);
  const access = planAccess(member, isAccessor ? property : undefined, value, subject);
  return {
    ...plainMember(number, key, value, !member.access && !cases),
    ...(cases && { union, label: `${labelOf(holder)}.value` }),
    name: options.name ?? String(key).replace(/^#/, ''),
    options,
    defaultValue: options.defaultValue,
    hasPresence,
    isRequired: options.isRequired ?? false,
    isMandatory: options.mandatory,
    startsUnset: options.startsUnset,
    writesNull,
    isOmitted: writesZero ? undefined : isOmitted,
    absent,
    replaces: options.overwriteList ? 'always' : keepsOldValue ? 'unlessMerging' : 'never',
    oneof: options.oneof,
    hasSetter: member.access ? !!member.access.set : isAccessor && !!property?.set,
    access: cases ? make(caseAccess, holder, key, cases, writesNull, access) : access,
  };
}

function codecIn(value: ValuePlan): Codec | undefined {
  return value.kind === 'scalar' || value.kind === 'builtIn' ? value.codec : undefined;
}

function checkOptionsFit(value: ValuePlan, { subject, options }: Site): void {
  const isSet = (option: Option): boolean =>
    option === 'defaultValue' ? options[option] !== undefined : !!options[option];
  for (const [option, ...others] of CONTRADICTIONS) {
    const other = isSet(option) && others.find(isSet);
    if (other) invalidModel(subject, `${option} contradicts ${other}. Remove one of them`);
  }
  const needs = (fits: boolean, what: string, ...names: Option[]): void => {
    const option = !fits && names.find(isSet);
    if (option) invalidModel(subject, `${option} is only for ${what}. Remove the option`);
  };
  const codec = codecIn(value);
  needs(value.kind === 'list', 'lists', 'isPacked');
  needs(value.kind === 'map', 'maps', 'keyFormat', 'valueFormat');
  needs(isCollection(value), 'collections', 'overwriteList', 'nullWrappedCollection');
  needs(!isCollection(value), 'single values', 'oneof');
  needs(!!codec, 'scalars', 'defaultValue');
  needs(
    isCollection(value) || (value.kind === 'scalar' && !options.dataFormat),
    'collections, and scalars of the default dataFormat',
    'nullWrappedValue',
  );
  if (codec && isSet('defaultValue')) checkDefault(codec, options.defaultValue, subject);
}

function checkDefault(codec: Codec, defaultValue: unknown, subject: string): void {
  try {
    trialWrite(codec, defaultValue);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    invalidModel(subject, `its defaultValue ${describe(defaultValue)} is wrong: ${error.reason}`);
  }
}

function wrap(inner: ValuePlan, { options, dialect }: Site): ValuePlan {
  const wrapping = isCollection(inner) ? options.nullWrappedCollection : options.nullWrappedValue;
  if (!wrapping) return inner;
  const codec = codecIn(inner);
  // Google's wrappers leave every kind of zero off. The decimal '0' is text, and so is not one.
  const omitsZero =
    codec && dialect === 'standard' && (codec.zero !== '0' || codec.protoType !== 'string');
  const isOmitted = omitsZero ? make(matcherOf, codec, codec.zero) : innerOmission(inner);
  return { kind: 'wrapper', inner, group: wrapping === 'group', emptyIsNull: false, isOmitted };
}

function implicitAbsence(
  value: ValuePlan,
  defaultValue: unknown,
): { isOmitted: Omission; absent: MemberPlan['absent'] } {
  if (isCollection(value)) return { isOmitted: undefined, absent: make(emptyOf, value.container) };
  const codec = codecIn(value);
  const skipsZero = codec?.skipsZero === 'member' || codec?.skipsZero === 'everywhere';
  if (!codec || (defaultValue === undefined && !skipsZero)) {
    return { isOmitted: undefined, absent: undefined };
  }
  const omitted = unshared(defaultValue ?? codec.zero);
  return { isOmitted: make(matcherOf, codec, omitted), absent: make(constant, omitted) };
}

function planAccess(
  member: MemberDeclaration,
  accessor: PropertyDescriptor | undefined,
  value: ValuePlan,
  subject: string,
): Access | undefined {
  const [key, access] = [propertyOf(member), member.access];
  const { get, set } = access ?? accessor ?? {};
  const hidden = access && make(privateAccess, key, access);
  if (get && set) return hidden;
  if (!get && !set) return key in Object.prototype ? make(ownPropertyAccess, key) : undefined;
  if (get && isCollection(value) && /^(array|set|map)$/.test(`${value.container}`)) {
    return make(inPlaceAccess, key, hidden, value);
  }
  const fix = access ? 'Decorate a field or an `accessor` instead' : 'Add one';
  return invalidModel(subject, `it has no ${get ? 'setter' : 'getter'}. ${fix}`);
}
