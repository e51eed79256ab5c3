import { asOptions } from '../contracts/declarations.js';
import type { ContractOptions } from '../contracts/options.js';
import { registry } from '../contracts/registry.js';
import { nameOf } from '../errors/describe.js';
import { checkOptions, flag } from '../plan/validate.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { Catalog } from './catalog.js';
import { checkIsClass, MetaType } from './meta-type.js';
import type { ModelOptions } from './options.js';
import { TypeModel } from './type-model.js';

/** A set of contracts and options. It knows every decorated class, and those added to it. */
export class RuntimeTypeModel extends TypeModel {
  /** The model behind `Serializer`. */
  static readonly default: RuntimeTypeModel = new RuntimeTypeModel();

  /** @internal */
  private readonly metaTypes = new WeakMap<Class, MetaType>();

  private constructor() {
    super(new Catalog());
  }

  /** A new model, which shares no registration or option with any other. */
  static create(options: ModelOptions = {}): RuntimeTypeModel {
    return new RuntimeTypeModel().configure(options);
  }

  /**
   * Makes a class a contract of this model. Adding it again returns the same MetaType.
   * @param applyDecorators Pass false to ignore the decorators of the class.
   */
  add<T extends object>(
    type: Class<T>,
    applyDecorators?: boolean,
    options: ContractOptions = {},
  ): MetaType<T> {
    checkIsClass(type, 'model.add()');
    checkOptions(nameOf(type), { applyDecorators }, { applyDecorators: flag });
    asOptions(nameOf(type), options);
    const declaration = this.catalog.edit(type, applyDecorators);
    declaration.options = { ...declaration.options, ...options };
    const metaType = cached(
      this.metaTypes,
      type,
      () => new MetaType<object>(type, (each) => this.catalog.edit(each)),
    );
    return metaType as unknown as MetaType<T>;
  }

  /** Changes the given options and keeps the others. It takes effect even after first use. */
  configure(options: ModelOptions): this {
    this.catalog.configure(options);
    return this;
  }

  /**
   * Ends all change: registration and `configure` now throw, and a class that is in use no longer
   * gains subtypes from modules that load later.
   */
  freeze(): this {
    this.catalog.freeze();
    return this;
  }
}

registry.defaultCatalog = RuntimeTypeModel.default.catalog;

/** Writes and reads with the default model. */
export const Serializer: TypeModel = RuntimeTypeModel.default;
