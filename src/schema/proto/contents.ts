import type { ClassPlan, ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Service } from '../../service/service.js';
import { cached } from '../../types/cache.js';
import { simpleName } from '../names.js';
import type { FileDefinition } from './definitions.js';
import { FileBuilder } from './file-builder.js';
import type { DefineOptions } from './options.js';
import { addService, claimService, typesOf } from './services.js';
import { Survey } from './survey.js';

/** The services and the types that one file is for. */
export class Contents {
  readonly survey: Survey;
  private readonly planOf: (type: unknown) => ValuePlan;

  /** `origin` and `fileFor` say which types are imported, as for a `Survey`. */
  constructor(
    planner: Planner,
    private readonly services: readonly Service[],
    private readonly roots: readonly ValuePlan[],
    origin?: string,
    fileFor?: (plan: ClassPlan) => string | undefined,
  ) {
    const plans = new Map<unknown, ValuePlan>();
    this.planOf = (type) => cached(plans, type, () => planner.planRoot(type, 'the root type'));
    this.survey = new Survey(
      planner,
      roots,
      services.flatMap(typesOf).map(this.planOf),
      origin,
      fileFor,
    );
  }

  define(options: DefineOptions): FileDefinition {
    const names = this.services.map(({ name }) => simpleName(name));
    const builder = new FileBuilder(this.survey, options, names);
    for (const service of this.services) claimService(service, builder.file);
    for (const service of this.services) addService(service, builder, this.planOf);
    for (const root of this.roots) builder.addRoot(root);
    return builder.finish();
  }
}
