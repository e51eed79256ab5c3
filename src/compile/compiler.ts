import { invalidModel } from '../errors/errors.js';
import { withGuardsOf } from '../plan/guards.js';
import type { ClassPlan, ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import { composeClassReader } from './composed/class-reader.js';
import { composeClassWriter } from './composed/class-writer.js';
import { composeRoot } from './composed/values.js';
import type { Body, ClassCodec, CodecOf } from './context.js';
import { generateClassReader } from './generated/class-reader.js';
import { generateClassWriter } from './generated/class-writer.js';
import { isEvalAllowed } from './generated/source.js';
import { construct } from './instances.js';
import { hierarchyReader, isInHierarchy, subTypeRouter } from './subtypes.js';

/**
 * How serializers are built: `'generated'` with `new Function`, which is the fastest; `'composed'`
 * from small closures, with no eval; `'auto'` generates unless eval is refused.
 */
export type CompileMode = 'auto' | 'generated' | 'composed';

function usesEval(mode: CompileMode): boolean {
  if (mode === 'composed') return false;
  if (isEvalAllowed() || mode === 'auto') return isEvalAllowed();
  const reason = "eval is refused here. Set compile to 'auto' or 'composed'";
  return invalidModel("compile: 'generated'", reason, 'EVAL_REFUSED');
}

/** Compiles the plans of one planner, each function when it is first called. */
export class Compiler {
  private readonly codecs = new WeakMap<ClassPlan, ClassCodec>();
  private readonly generates: boolean;

  constructor(
    private readonly planner: Planner,
    mode: CompileMode,
  ) {
    this.generates = usesEval(mode);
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
    return cached(this.codecs, plan, () => this.createCodec(plan));
  };

  private createCodec(plan: ClassPlan): ClassCodec {
    const { generates, codecOf } = this;
    const classWriter = generates ? generateClassWriter : composeClassWriter;
    const classReader = generates ? generateClassReader : composeClassReader;
    const { type } = plan;
    let writer: Body['write'] | undefined;
    let compiled: ClassCodec['readExact'] | undefined;
    const compileWriter = (): Body['write'] =>
      (codec.write = writer ??= classWriter(codec, codecOf));
    const compileReader = (instance: object): ClassCodec['readExact'] => {
      const guarded = withGuardsOf(plan, instance);
      if (!compiled || guarded !== plan) compiled = classReader(guarded, codecOf);
      if (!isInHierarchy(plan)) codec.read = compiled;
      return (codec.readExact = compiled);
    };
    const codec: ClassCodec = {
      plan,
      write: (writer, pos, value) => compileWriter()(writer, pos, value),
      read: (reader, endTag, existing) => {
        const read = isInHierarchy(plan)
          ? (codec.read = hierarchyReader(codec, codecOf))
          : codec.readExact;
        return read(reader, endTag, existing);
      },
      readExact: (reader, endTag, existing) => {
        const instance = (existing ?? construct(plan)) as object;
        // An object that is merged into may be a plain one, which has none of the class's guards.
        const read = compileReader(instance instanceof type ? instance : construct(plan));
        return read(reader, endTag, instance, existing === undefined);
      },
      route: (...args) => (codec.route = subTypeRouter(codec, codecOf))(...args),
      prepare: () => {
        compileWriter();
        compiled ??= classReader(plan, codecOf);
      },
    };
    return codec;
  }
}
