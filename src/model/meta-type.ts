import {
  asOptions,
  memberDeclaration,
  type Declaration,
  type Key,
  type Phase,
} from '../contracts/declarations.js';
import type { MustHold } from '../contracts/decorator-types.js';
import {
  caseDeclarations,
  type OneofCases,
  type OneofOptions,
  type OneofValue,
} from '../contracts/oneof.js';
import type { ContractOptions, MemberOptions, SubTypeOptions } from '../contracts/options.js';
import { declare } from '../contracts/registry.js';
import { describe, nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { CALLBACK_RULES, checkOptions } from '../plan/validate.js';
import type { Class, TypeExpression } from '../types/expressions.js';
import type { MustFit } from '../types/fit.js';

type MethodName<T> = { [Name in keyof T]: T[Name] extends () => unknown ? Name : never }[keyof T];

/** The names of the methods to call around writing and reading, as the four callback decorators. */
export type Callbacks<T> = { [When in Phase]?: MethodName<T> | undefined };

/** Describes one class in code. `model.add` returns it, and its calls chain. */
export class MetaType<T extends object = object> {
  /** The class that is described. */
  readonly type: Class<T>;
  /** @internal */
  private readonly edit: (type: Class) => Declaration;

  /** @internal */
  constructor(type: Class<T>, edit: (type: Class) => Declaration) {
    this.type = type;
    this.edit = edit;
  }

  /**
   * Adds a member, as `@ProtoMember(number, type, options)` on the property would.
   * @param property Its name. For a `private` or `protected` one, write `'name' as never`.
   */
  add<Name extends keyof T & Key, const Type extends TypeExpression>(
    number: number,
    property: Name,
    type: Type & MustFit<T[Name], Type>,
    options?: MemberOptions,
  ): this;
  /** Adds a member with the type that `emitDecoratorMetadata` recorded for the property. */
  add(number: number, property: keyof T & Key, options?: MemberOptions): this;
  /** As with no type at all: the type is inferred. */
  add(number: number, property: keyof T & Key, type: undefined, options?: MemberOptions): this;
  add(number: number, property: Key, type?: unknown, options?: MemberOptions): this {
    this.edit(this.type).members.push(memberDeclaration(number, property, type, options));
    return this;
  }

  /** Adds a property that holds `{ case, value }` or undefined, as `@ProtoOneof` would. */
  addOneof<Name extends keyof T & Key, const Cases extends OneofCases>(
    property: Name,
    cases: Cases & MustHold<T[Name], OneofValue<Cases>>,
    options?: OneofOptions,
  ): this {
    this.edit(this.type).members.push(...caseDeclarations(property, cases, options));
    return this;
  }

  /** Links a subclass, as `@ProtoInclude` would, and makes it a contract if it is none yet. */
  addSubType(number: number, type: Class<T>, options: SubTypeOptions = {}): this {
    this.edit(this.type).subTypes.push({ number, type, options });
    if (typeof type === 'function' && type.prototype) this.edit(type);
    return this;
  }

  /** Names the methods to call before and after an instance is written or read. */
  setCallbacks(callbacks: Callbacks<T>): this {
    checkOptions(nameOf(this.type), callbacks, CALLBACK_RULES);
    const declaration = this.edit(this.type);
    for (const [phase, key] of Object.entries(callbacks) as [Phase, Key | undefined][]) {
      if (key !== undefined) declaration.callbacks.push({ phase, key });
    }
    return this;
  }
}

export function checkIsClass(type: Class, caller: string): void {
  if (typeof type !== 'function' || !type.prototype) {
    invalidModel(describe(type), `${caller} takes a class`);
  }
}

function editContract(type: Class): Declaration {
  const declaration = declare(type);
  declaration.options ??= {};
  return declaration;
}

/**
 * Says what decorators would, for every model, where a compiler has none.
 * @example defineContract(Person).add(1, 'id', 'int32').add(2, 'name', 'string')
 */
export function defineContract<T extends object>(
  type: Class<T>,
  options: ContractOptions = {},
): MetaType<T> {
  checkIsClass(type, 'defineContract()');
  const declaration = editContract(type);
  declaration.options = { ...declaration.options, ...asOptions(nameOf(type), options) };
  return new MetaType(type, editContract);
}
