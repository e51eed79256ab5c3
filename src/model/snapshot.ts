import { Compiler } from '../compile/compiler.js';
import type { CodecOf } from '../compile/context.js';
import { judgeOf, type Judge } from '../compile/rules.js';
import type { Declaration } from '../contracts/declarations.js';
import type { Root } from '../framing/message.js';
import type { ValuePlan } from '../plan/plan.js';
import { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import type { ModelOptions } from './options.js';
import { Roots } from './roots.js';

export interface PlannedRoot extends Root {
  readonly plan: ValuePlan;
}

/** The plans and serializers of a model between two changes to it. */
export class Snapshot extends Roots<PlannedRoot> {
  readonly planner: Planner;
  readonly compiler: Compiler;
  readonly codecOf: CodecOf;

  constructor(
    declarationOf: (type: Class) => Declaration,
    readonly options: Required<ModelOptions>,
  ) {
    super();
    const declarations = new WeakMap<Class, Declaration>();
    this.planner = new Planner(
      (type) => cached(declarations, type, () => declarationOf(type)),
      options,
    );
    this.compiler = new Compiler(this.planner, options.compile);
    this.codecOf = this.compiler.codecOf;
  }

  override prepare(type: unknown): void {
    this.compiler.prepare(this.rootOf(type).plan);
  }

  protected createRoot(type: unknown): PlannedRoot {
    const plan = this.planner.planRoot(type, 'the root type');
    const name = typeof type === 'string' ? type : this.nameOf(plan);
    const judge = this.judgeOf(plan);
    return { name, plan, body: this.compiler.root(plan), limits: this.options, judge };
  }

  judgeOf(plan: ValuePlan): Judge | undefined {
    return this.planner.hasRules ? judgeOf(plan, this.codecOf, this.options.maxDepth) : undefined;
  }

  private nameOf(plan: ValuePlan): string {
    if ('type' in plan && plan.type) return this.planner.hierarchy.nameOf(plan.type);
    if (plan.kind === 'list') return this.nameOf(plan.item);
    return plan.kind === 'scalar' ? plan.codec.protoType : plan.kind === 'map' ? 'map' : 'value';
  }

  isContract(type: Class): boolean {
    return !!this.planner.contractOptions(type);
  }
}
