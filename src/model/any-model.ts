import type { Declaration } from '../contracts/declarations.js';
import type { Class } from '../types/expressions.js';
import type { Limits } from '../wire/limits.js';
import type { Roots } from './roots.js';
import type { TypeModel } from './type-model.js';

/** What the option `model` takes: a `RuntimeTypeModel`, or a precompiled model, wrapped or not. */
export interface AnyModel extends Pick<TypeModel, 'serialize' | 'deserialize'> {
  /** @internal */
  readonly catalog: { current(): Roots; readonly options: Limits };
}

/** The options that a precompiled module records. */
export interface ModuleOptions {
  readonly limits: Limits;
  /** Options of the model that it was compiled from, as they were. */
  readonly basis?: Readonly<Record<string, unknown>>;
  /** The options that were given to the command. Modules before format 5 do not say. */
  readonly flags?: Readonly<Record<string, unknown>>;
}

/** The serializers of a precompiled module, with what it takes to plan the same classes. */
export interface PrecompiledRoots extends Roots {
  readonly settings: ModuleOptions;
  readonly declarationOf: (type: Class) => Declaration;
}
