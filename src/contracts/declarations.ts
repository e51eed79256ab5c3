import { describe, isPlainObject } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Class, TypeExpression } from '../types/expressions.js';
import { isThunk } from '../types/source-text.js';
import type { ContractOptions, MemberOptions, SubTypeOptions } from './options.js';

export type Key = string | symbol;

/** Reads and writes a property that its name does not reach, such as a `#private` one. */
export interface Access {
  get(owner: object): unknown;
  set(owner: object, value: unknown): void;
}

/** What a standard decorator gives for a `#private` name. Older compilers give no `has`. */
export interface PrivateAccess extends Partial<Access> {
  has?(owner: object): boolean;
}

export interface MemberDeclaration {
  readonly number: number;
  readonly key: Key;
  readonly type: TypeExpression | undefined;
  readonly options: MemberOptions;
  readonly access?: PrivateAccess;
  /** For a case of a union, the property that holds `{ case, value }`. `key` then names the case. */
  readonly union?: Key;
}

/** The property of the object that holds the member. */
export const propertyOf = ({ key, union }: Pick<MemberDeclaration, 'key' | 'union'>): Key =>
  union ?? key;

export interface SubTypeDeclaration {
  readonly number: number;
  readonly type: Class | (() => Class);
  readonly options: SubTypeOptions;
}

export type Phase = `${'before' | 'after'}${'Serialization' | 'Deserialization'}`;

export interface CallbackDeclaration {
  readonly phase: Phase;
  readonly key: Key;
  readonly access?: PrivateAccess;
}

/** What decorators or registration have said about one class. Nothing in it is validated yet. */
export class Declaration {
  /** Present once the class is a contract. */
  options: ContractOptions | undefined;
  readonly members: MemberDeclaration[] = [];
  subTypes: SubTypeDeclaration[] = [];
  /** Subclasses whose place a later class has taken, as in a hot reload. */
  readonly replaced: unknown[] = [];
  readonly ignored: Key[] = [];
  /** For a class that `pick` has made, the declaration of the whole class. */
  whole: Declaration | undefined;
  readonly callbacks: CallbackDeclaration[] = [];
}

/** Spreading a bare value, such as a DataFormat, would give no options and so change the bytes. */
export function asOptions<Options>(subject: string, options: Options): Options {
  if (typeof options === 'object' && options) return options;
  return invalidModel(subject, `expected an object of options, got ${describe(options)}`);
}

/** The options may stand in the place of a type that is left to inference. */
export function memberDeclaration(
  number: number,
  key: Key,
  type: unknown,
  options: MemberOptions = {},
): MemberDeclaration {
  asOptions(String(key), options);
  return isPlainObject(type)
    ? { number, key, type: undefined, options: { ...type, ...options } }
    : { number, key, type: type as TypeExpression | undefined, options: { ...options } };
}

/** The classes that `type` extends, nearest first. */
export function ancestorsOf(type: Class): Class[] {
  const ancestors: Class[] = [];
  for (let base = type; (base = Object.getPrototypeOf(base))?.prototype;) ancestors.push(base);
  return ancestors;
}

/** What the option `unknownSubType` gives. Its value has not been checked yet. */
export function unknownSubTypeOf(options: ContractOptions | undefined): Class | undefined {
  const given: unknown = options?.unknownSubType;
  return (typeof given === 'function' && isThunk(given) ? given() : given) as Class | undefined;
}
