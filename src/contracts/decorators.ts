import './metadata/load.js';
import { nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Class, TypeExpression } from '../types/expressions.js';
import { classDecorator, elementDecorator, isDescriptor } from './conventions.js';
import { ancestorsOf, asOptions, memberDeclaration, type Phase } from './declarations.js';
import type {
  CallbackDecorator,
  ContractDecorator,
  MemberDecorator,
  OneofDecorator,
} from './decorator-types.js';
import { caseDeclarations, type OneofCases, type OneofOptions, type OneofValue } from './oneof.js';
import type { ContractOptions, MemberOptions, SubTypeOptions } from './options.js';
import { declareDescendant } from './registry.js';

/** Without its parentheses, a decorator would declare nothing and replace what it stands on. */
function refuseBareUse(decorator: string, isBare: boolean): void {
  if (isBare) invalidModel(`@${decorator}`, `it must be called, as in @${decorator}(...)`);
}

/** A bare decorator gets a class, a prototype, a method or nothing in place of its number. */
const isTarget = (number: unknown): boolean => number === undefined || Object(number) === number;

/** Marks a class as serializable. */
export function ProtoContract(options?: ContractOptions): ContractDecorator;
/** Marks a class as serializable, with the default options. */
export function ProtoContract(type: { prototype: object }, context?: { kind: 'class' }): void;
export function ProtoContract(first: unknown = {}, context?: { kind: 'class' }): unknown {
  const isBare = typeof first === 'function' || context !== undefined || isDescriptor(first);
  if (isBare) return ProtoContract()(first as Class, context);
  return classDecorator((declaration, type) => {
    declaration.options = {
      ...declaration.options,
      ...asOptions(nameOf(type), first as ContractOptions),
    };
  });
}

/**
 * Serializes a field or an accessor under a field number.
 * @param number From 1 to 536,870,911, outside 19000-19999. Stored data depends on it.
 * @param type Such as `'int32'`, `['string']` or `() => Address`.
 */
export function ProtoMember<const Type extends TypeExpression>(
  number: number,
  type: Type,
  options?: MemberOptions,
): MemberDecorator<Type>;
/**
 * Serializes a field or an accessor, with the type that `emitDecoratorMetadata` recorded.
 * An inferred `number` is a `double`: for a C# `int`, give the type `'int32'`.
 */
export function ProtoMember(number: number, options?: MemberOptions): MemberDecorator;
/** As with no type at all: the type is inferred. */
export function ProtoMember(
  number: number,
  type: undefined,
  options?: MemberOptions,
): MemberDecorator;
export function ProtoMember(number: number, type?: unknown, options?: MemberOptions): unknown {
  refuseBareUse('ProtoMember', isTarget(number));
  return elementDecorator((declaration, key, access) => {
    declaration.members.push({ ...memberDeclaration(number, key, type, options), access });
  });
}

/**
 * Serializes a property that holds `{ case, value }` or undefined, as a oneof.
 * @example `@ProtoOneof({ card: [1, 'string'], cash: [2, 'int32'] })`
 */
export function ProtoOneof<const Cases extends OneofCases>(
  cases: Cases,
  options?: OneofOptions,
): OneofDecorator<OneofValue<Cases>> {
  const isNamed = typeof options === 'string' || 'kind' in Object(options);
  refuseBareUse('ProtoOneof', isNamed || isDescriptor(cases));
  return elementDecorator((declaration, key, access) => {
    declaration.members.push(...caseDeclarations(key, cases, options, access));
  });
}

/**
 * On a base class: links a subclass, so that reading the base gives that subclass back.
 * @param number A field number that no member of the base uses.
 */
export function ProtoInclude(
  number: number,
  type: () => Class,
  options: SubTypeOptions = {},
): ContractDecorator {
  refuseBareUse('ProtoInclude', isTarget(number));
  return classDecorator((declaration) => declaration.subTypes.push({ number, type, options }));
}

/**
 * On a subclass: the same link as `@ProtoInclude`, to the nearest base that is a contract. The
 * base's module need not import the subclass, but the subclass must be loaded before it is read.
 */
export function ProtoSubType(number: number, options: SubTypeOptions = {}): ContractDecorator {
  refuseBareUse('ProtoSubType', isTarget(number));
  return classDecorator((declaration, type) => {
    if (ancestorsOf(type).length === 0) {
      invalidModel(nameOf(type), 'it has @ProtoSubType but no base class. Extend a contract');
    }
    declaration.options ??= {};
    declareDescendant({ number, type, options });
  });
}

/** Keeps a property off the wire, even one that a base class declares as a member. */
export function ProtoIgnore(): MemberDecorator {
  refuseBareUse('ProtoIgnore', arguments.length > 0);
  return elementDecorator((declaration, key) => declaration.ignored.push(key));
}

function callback(phase: Phase, argumentCount: number): CallbackDecorator {
  refuseBareUse(`Proto${phase[0].toUpperCase()}${phase.slice(1)}`, argumentCount > 0);
  return elementDecorator((declaration, key, access) => {
    declaration.callbacks.push({ phase, key, access });
  });
}

/** Calls the method before the object is written. Those of base classes run first. */
export function ProtoBeforeSerialization(): CallbackDecorator {
  return callback('beforeSerialization', arguments.length);
}

/** Calls the method after the object is written. Those of base classes run first. */
export function ProtoAfterSerialization(): CallbackDecorator {
  return callback('afterSerialization', arguments.length);
}

/** Calls the method once absent values are set, before fields are read. Base classes go first. */
export function ProtoBeforeDeserialization(): CallbackDecorator {
  return callback('beforeDeserialization', arguments.length);
}

/** Calls the method after the object's fields are read. Those of base classes run first. */
export function ProtoAfterDeserialization(): CallbackDecorator {
  return callback('afterDeserialization', arguments.length);
}
