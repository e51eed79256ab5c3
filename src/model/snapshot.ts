import { Compiler } from '../compile/compiler.js';
import { ancestorsOf, type Declaration } from '../contracts/declarations.js';
import { describe, isPlainObject, nameOf } from '../errors/describe.js';
import { SerializeError } from '../errors/errors.js';
import type { Root } from '../framing/message.js';
import type { ValuePlan } from '../plan/plan.js';
import { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import type { ModelOptions } from './options.js';

export interface PlannedRoot extends Root {
  readonly plan: ValuePlan;
}

/** The plans and serializers of a model between two changes to it. */
export class Snapshot {
  readonly planner: Planner;
  readonly compiler: Compiler;
  private readonly rootsByObject = new WeakMap<object, PlannedRoot>();
  private readonly rootsByName = new Map<unknown, PlannedRoot>();
  /** By the class of the value, which may be an unknown subclass of the root's. */
  private readonly rootsOfValues = new WeakMap<object, PlannedRoot>();
  // Calls in a row are mostly for one type, and comparing is faster than asking a WeakMap.
  private lastType: unknown = this;
  private lastRoot: PlannedRoot | undefined;
  private lastClass: unknown = this;
  private lastClassRoot: PlannedRoot | undefined;

  constructor(
    declarationOf: (type: Class) => Declaration,
    private readonly options: Required<ModelOptions>,
  ) {
    const declarations = new WeakMap<Class, Declaration>();
    this.planner = new Planner(
      (type) => cached(declarations, type, () => declarationOf(type)),
      options,
    );
    this.compiler = new Compiler(this.planner, options.compile);
  }

  rootOf(type: unknown): PlannedRoot {
    if (type === this.lastType) return this.lastRoot!;
    const roots = typeof type === 'string' ? this.rootsByName : this.rootsByObject;
    let root = roots.get(type as object);
    if (!root) roots.set(type as object, (root = this.createRoot(type)));
    this.lastType = type;
    return (this.lastRoot = root);
  }

  rootOfValue(value: unknown): PlannedRoot {
    const type = (value as object | undefined)?.constructor as object;
    if (type === this.lastClass) return this.lastClassRoot!;
    const root = this.rootsOfValues.get(type);
    if (!root) return this.findRoot(value);
    this.lastClass = type;
    return (this.lastClassRoot = root);
  }

  prepare(type: unknown): void {
    this.compiler.prepare(this.rootOf(type).plan);
  }

  private createRoot(type: unknown): PlannedRoot {
    const plan = this.planner.planRoot(type, 'the root type');
    const name = typeof type === 'string' ? type : this.nameOf(plan);
    return { name, plan, body: this.compiler.root(plan), limits: this.options };
  }

  private nameOf(plan: ValuePlan): string {
    if ('type' in plan && plan.type) return this.planner.hierarchy.nameOf(plan.type);
    if (plan.kind === 'list') return this.nameOf(plan.item);
    return plan.kind === 'scalar' ? plan.codec.protoType : plan.kind === 'map' ? 'map' : 'value';
  }

  private findRoot(value: unknown): PlannedRoot {
    const isInstance = typeof value === 'object' && value !== null && !isPlainObject(value);
    const type = isInstance && (Object.getPrototypeOf(value).constructor as Class);
    const contract = type && [type, ...ancestorsOf(type)].find(this.planner.contractOptions);
    // A class of the user's own that is no contract gets the planner's error, which says so.
    if (!type || (!contract && (value instanceof Date || Symbol.iterator in (value as object)))) {
      const reason = `expected an instance of a contract, got ${describe(value)}. Name its type, as in Serializer.for(type).serialize(value)`;
      throw new SerializeError('INVALID_VALUE', reason, type ? nameOf(type) : 'value');
    }
    const root = this.rootOf(contract || type);
    this.rootsOfValues.set(type, root);
    return root;
  }
}
