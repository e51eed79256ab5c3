import { Declaration } from '../contracts/declarations.js';
import { declarationOf, registry } from '../contracts/registry.js';
import { nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { checkOptions, MODEL_RULES } from '../plan/validate.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { DEFAULT_OPTIONS, type ModelOptions } from './options.js';
import { Snapshot } from './snapshot.js';
import { resolveDeclaration } from './picks.js';

/** What a model has been told, and the snapshot of serializers that is valid until that changes. */
export class Catalog {
  options = DEFAULT_OPTIONS;
  private readonly registered = new WeakMap<Class, Declaration>();
  private readonly undecorated = new WeakSet<Class>();
  private snapshot: Snapshot | undefined;
  private revision = 0;
  private isFrozen = false;

  current(): Snapshot {
    const { snapshot } = this;
    if (snapshot && (this.revision === registry.revision || this.isFrozen)) return snapshot;
    this.revision = registry.revision;
    return (this.snapshot = new Snapshot((type) => this.declarationOf(type), this.options));
  }

  configure(options: ModelOptions): void {
    checkOptions('the model', options, MODEL_RULES);
    this.beforeChange('the model');
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    this.options = { ...this.options, ...Object.fromEntries(given) };
  }

  /** The registration of a class, to add to. */
  edit(type: Class, applyDecorators?: boolean): Declaration {
    this.beforeChange(nameOf(type));
    if (applyDecorators === false) this.undecorated.add(type);
    else if (applyDecorators) this.undecorated.delete(type);
    const declaration = cached(this.registered, type, () => new Declaration());
    declaration.options ??= {};
    return declaration;
  }

  freeze(): void {
    this.current();
    this.isFrozen = true;
  }

  private beforeChange(subject: string): void {
    if (this.isFrozen) {
      invalidModel(subject, 'the model is frozen. Make changes before freeze()', 'MODEL_FROZEN');
    }
    this.snapshot = undefined;
    registry.edits++;
  }

  declarationOf(type: Class): Declaration {
    return resolveDeclaration(type, (each) =>
      declarationOf(each, this.registered, this.undecorated),
    );
  }
}
