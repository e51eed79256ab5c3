import { invalidModel } from '../errors/errors.js';
import type { ClassPlan, ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import { createCodec } from './class-codec.js';
import { composeClassReader } from './composed/class-reader.js';
import { composeClassWriter } from './composed/class-writer.js';
import { composeRoot } from './composed/values.js';
import type { BackEnd, Body, ClassCodec, CodecOf } from './context.js';
import { generateReader } from './generator/class-reader.js';
import { generateWriter } from './generator/class-writer.js';
import { evaluate, isEvalAllowed } from './generator/evaluate.js';
import { hierarchyReader } from './subtypes.js';

/**
 * How serializers are built: `'generated'` with `new Function`, which is the fastest; `'composed'`
 * from small closures, with no eval; `'auto'` generates unless eval is refused.
 */
export type CompileMode = 'auto' | 'generated' | 'composed';

const COMPOSED: BackEnd = { writer: composeClassWriter, reader: composeClassReader };

function refuseEval(): never {
  const reason = "eval is refused here. Set compile to 'auto' or 'composed'";
  invalidModel("compile: 'generated'", reason, 'EVAL_REFUSED');
}

function backEndOf(mode: CompileMode): BackEnd {
  if (mode === 'composed') return COMPOSED;
  if (mode === 'generated' && !isEvalAllowed()) refuseEval();
  const fallback: BackEnd = mode === 'auto' ? COMPOSED : { writer: refuseEval, reader: refuseEval };
  return {
    writer: (...args) => evaluate(generateWriter(...args)) ?? fallback.writer(...args),
    reader: (...args) => evaluate(generateReader(...args)) ?? fallback.reader(...args),
  };
}

/** Compiles the plans of one planner, each function when it is first called. */
export class Compiler {
  private readonly codecs = new WeakMap<ClassPlan, ClassCodec>();
  private readonly backEnd: BackEnd;

  constructor(
    private readonly planner: Planner,
    mode: CompileMode,
  ) {
    this.backEnd = { ...backEndOf(mode), hierarchyReader };
  }

  root(plan: ValuePlan): Body {
    return composeRoot(plan, this.planner.options.dialect, this.codecOf);
  }

  /** Compiles every class that the value can contain, without constructing any. */
  prepare(plan: ValuePlan): void {
    for (const { type, level } of this.planner.plansIn(plan)) this.codecOf(type, level).prepare();
  }

  readonly codecOf: CodecOf = (type, level) => {
    const plan = this.planner.planClass(type, level);
    return cached(this.codecs, plan, () => createCodec(plan, this.codecOf, this.backEnd));
  };
}
