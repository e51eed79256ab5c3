import { memberDeclaration, type Key, type Phase } from '../contracts/declarations.js';
import type { MemberOptions, SubTypeOptions } from '../contracts/options.js';
import { nameOf } from '../errors/describe.js';
import { CALLBACK_RULES, checkOptions } from '../plan/validate.js';
import type { Class, TypeExpression } from '../types/expressions.js';
import type { MustFit } from '../types/fit.js';
import type { Catalog } from './catalog.js';

type MethodName<T> = { [Name in keyof T]: T[Name] extends () => unknown ? Name : never }[keyof T];

/** The names of the methods to call around writing and reading, as the four callback decorators. */
export type Callbacks<T> = { [When in Phase]?: MethodName<T> };

/** Describes one class in code. `model.add` returns it, and its calls chain. */
export class MetaType<T extends object = object> {
  /** The class that is described. */
  readonly type: Class<T>;
  /** @internal */
  private readonly catalog: Catalog;

  /** @internal */
  constructor(type: Class<T>, catalog: Catalog) {
    this.type = type;
    this.catalog = catalog;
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
    this.catalog.edit(this.type).members.push(memberDeclaration(number, property, type, options));
    return this;
  }

  /** Links a subclass, as `@ProtoInclude` would, and makes it a contract if it is none yet. */
  addSubType(number: number, type: Class<T>, options: SubTypeOptions = {}): this {
    this.catalog.edit(this.type).subTypes.push({ number, type, options });
    if (typeof type === 'function' && type.prototype) this.catalog.edit(type);
    return this;
  }

  /** Names the methods to call before and after an instance is written or read. */
  setCallbacks(callbacks: Callbacks<T>): this {
    checkOptions(nameOf(this.type), callbacks, CALLBACK_RULES);
    const declaration = this.catalog.edit(this.type);
    for (const [phase, key] of Object.entries(callbacks) as [Phase, Key | undefined][]) {
      if (key !== undefined) declaration.callbacks.push({ phase, key });
    }
    return this;
  }
}
