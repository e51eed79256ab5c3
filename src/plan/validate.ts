import { asOptions, type Phase } from '../contracts/declarations.js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { ProtoType } from '../types/expressions.js';
import { DataFormat } from '../types/options.js';
import { MAX_FIELD_NUMBER } from '../wire/tags.js';

/** The values that an option may have, or a description of them with a test. */
export type Rule = unknown[] | { expected: string; test: (value: unknown) => boolean };
type Rules = Readonly<Record<string, Rule>>;

export const flag = [true, false];
const dataFormat = Object.values(DataFormat);
const compatibilityLevel = [200, 240, 300];
const dialect = ['protobuf-net', 'standard'];
export const text: Rule = { expected: 'a string', test: (value) => typeof value === 'string' };
const name: Rule = {
  expected: 'a name',
  test: (value) => typeof value === 'string' && !!value,
};
const limit: Rule = {
  expected: 'a positive integer',
  test: (value) => (Number.isInteger(value) || value === Infinity) && (value as number) > 0,
};

export const anything: Rule = { expected: 'anything', test: () => true };

export const callable: Rule = {
  expected: 'a function',
  test: (value) => typeof value === 'function',
};

const isReservation = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.length === 2 && value.every(Number.isInteger) && value[0] <= value[1]
    : typeof value === 'string' || Number.isInteger(value);

export const MODEL_RULES: Rules = {
  compile: ['auto', 'generated', 'composed'],
  dialect,
  compatibilityLevel,
  includeDateTimeKind: flag,
  useImplicitZeroDefaults: flag,
  pureConstructor: flag,
  strict: flag,
  bytesAsViews: flag,
  maxDepth: limit,
  maxMessageSize: limit,
  maxElements: limit,
  maxMemory: limit,
};

export const CONTRACT_RULES: Rules = {
  name,
  package: text,
  origin: name,
  isAbstract: flag,
  isGroup: flag,
  isAutoTuple: flag,
  alwaysWrite: { expected: 'a list of properties', test: Array.isArray },
  useImplicitZeroDefaults: flag,
  pureConstructor: flag,
  skipConstructor: flag,
  extensible: flag,
  ignoreUnknownSubTypes: flag,
  unknownSubType: callable,
  validate: {
    expected: 'a Standard Schema, such as one of zod, valibot or ArkType',
    test: (value) => typeof Object(value)['~standard']?.validate === 'function',
  },
  compatibilityLevel,
  dialect,
  baseMembers: ['flatten', 'ignore'],
  surrogate: {
    expected: 'surrogate(type, { toWire, fromWire })',
    test: (value) => value instanceof ProtoType && value.shape.kind === 'surrogate',
  },
  reserved: {
    expected: 'a list of numbers, [from, to] ranges and names',
    test: (value) => Array.isArray(value) && value.every(isReservation),
  },
  meta: anything,
};

export const MEMBER_RULES: Rules = {
  optional: flag,
  nullable: flag,
  defaultValue: { expected: 'a value', test: (value) => value !== null },
  isRequired: flag,
  mandatory: flag,
  startsUnset: flag,
  isPacked: flag,
  dataFormat,
  keyFormat: dataFormat,
  valueFormat: dataFormat,
  nullWrappedValue: [...flag, 'group'],
  nullWrappedCollection: [...flag, 'group'],
  overwriteList: flag,
  compatibilityLevel,
  oneof: name,
  name,
  jsonName: text,
  meta: anything,
};

const method: Rule = {
  expected: 'the name of a method',
  test: (value) => typeof value === 'string' || typeof value === 'symbol',
};

export const CALLBACK_RULES: Record<Phase, Rule> = {
  beforeSerialization: method,
  afterSerialization: method,
  beforeDeserialization: method,
  afterDeserialization: method,
};

export const SUB_TYPE_RULES: Rules = { dataFormat: [DataFormat.Default, DataFormat.Group] };

/** A misspelt option would silently change the bytes, so it is refused like a wrong value. */
export function checkOptions(subject: string, options: object, rules: Rules): void {
  for (const [option, value] of Object.entries(asOptions(subject, options))) {
    if (!Object.hasOwn(rules, option)) {
      const known = Object.keys(rules).join(', ');
      invalidModel(subject, `there is no option ${describe(option)}. Use one of ${known}`);
    }
    const rule = rules[option];
    const isList = Array.isArray(rule);
    if (value !== undefined && !(isList ? rule.includes(value) : rule.test(value))) {
      const expected = isList ? `one of ${rule.map(describe).join(', ')}` : rule.expected;
      invalidModel(subject, `expected ${option} to be ${expected}, got ${describe(value)}`);
    }
  }
}

export function checkFieldNumber(subject: string, number: number): void {
  const isValid = Number.isInteger(number) && number >= 1 && number <= MAX_FIELD_NUMBER;
  if (!isValid || (number >= 19000 && number <= 19999)) {
    invalidModel(
      subject,
      `${describe(number)} is no valid field number. Use an integer from 1 to ${MAX_FIELD_NUMBER}, outside 19000-19999`,
    );
  }
}
