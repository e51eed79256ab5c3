import { invalidModel } from '../errors/errors.js';
import { withGuardsOf } from '../plan/guards.js';
import type { ValuePlan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import type { Class } from '../types/expressions.js';
import { composeClassReader } from './composed/class-reader.js';
import { composeClassWriter } from './composed/class-writer.js';
import { composeRoot } from './composed/values.js';
import type { BackEnd, Body, ClassCodec, CodecOf } from './context.js';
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

const composed: BackEnd = { classWriter: composeClassWriter, classReader: composeClassReader };
const generated: BackEnd = { classWriter: generateClassWriter, classReader: generateClassReader };

function chooseBackEnd(mode: CompileMode): BackEnd {
  if (mode === 'composed') return composed;
  if (isEvalAllowed()) return generated;
  if (mode === 'auto') return composed;
  const reason = "eval is refused here. Set compile to 'auto' or 'composed'";
  return invalidModel("compile: 'generated'", reason, 'EVAL_REFUSED');
}

/** Compiles the plans of one planner, each function when it is first called. */
export class Compiler {
  private readonly codecs = new WeakMap<Class, ClassCodec>();
  private readonly backEnd: BackEnd;

  constructor(
    private readonly planner: Planner,
    mode: CompileMode,
  ) {
    this.backEnd = chooseBackEnd(mode);
  }

  root(plan: ValuePlan): Body {
    return composeRoot(plan, this.planner.options.dialect, this.codecOf);
  }

  /** Compiles every class that the value can contain, without constructing any. */
  prepare(plan: ValuePlan): void {
    for (const type of this.planner.classesIn(plan)) this.codecOf(type).prepare();
  }

  private readonly codecOf: CodecOf = (type) => {
    let codec = this.codecs.get(type);
    if (!codec) this.codecs.set(type, (codec = this.createCodec(type)));
    return codec;
  };

  private createCodec(type: Class): ClassCodec {
    const { backEnd, codecOf } = this;
    const plan = this.planner.planClass(type);
    let writer: Body['write'] | undefined;
    let prepared: ClassCodec['readExact'] | undefined;
    const compileWriter = (): Body['write'] =>
      (codec.write = writer ??= backEnd.classWriter(codec, codecOf));
    const compileReader = (instance: object): ClassCodec['readExact'] => {
      const guarded = withGuardsOf(plan, instance);
      codec.readExact = (guarded === plan && prepared) || backEnd.classReader(guarded, codecOf);
      if (!isInHierarchy(plan)) codec.read = codec.readExact;
      return codec.readExact;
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
        prepared ??= backEnd.classReader(plan, codecOf);
      },
    };
    return codec;
  }
}
