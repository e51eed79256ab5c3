import type { ValuePlan } from '../../plan/plan.js';
import { isService, type Service } from '../../service/service.js';
import { cached } from '../../types/cache.js';
import type { TypeExpression } from '../../types/expressions.js';
import { snapshotOf } from '../model.js';
import { FileBuilder } from './file-builder.js';
import { checkSchemaOptions, type SchemaOptions } from './options.js';
import { printFile } from './print.js';
import { addService, optionsFor, typesOf } from './services.js';
import { Survey } from './survey.js';

/**
 * The text of a .proto file for some types or services and all that they reach, subtypes included.
 * @param types One, or an array of them. For a list as the root of a message, pass `[[Item]]`.
 * @throws ModelError where names clash, or the syntax cannot say what is on the wire.
 */
export function getProto(
  types: TypeExpression | Service | readonly (TypeExpression | Service)[],
  options: SchemaOptions = {},
): string {
  checkSchemaOptions(options);
  const given = [...new Set<unknown>(Array.isArray(types) ? types : [types])];
  const services = given.filter(isService);
  const settled = optionsFor(services, options);
  const { planner } = snapshotOf(settled.model);
  const plans = new Map<unknown, ValuePlan>();
  const planOf = (type: unknown): ValuePlan =>
    cached(plans, type, () => planner.planRoot(type, 'the root type'));

  const roots = given.filter((each) => !isService(each)).map(planOf);
  const first = roots.find((root) => root.kind === 'message');
  const origin =
    first && services.length === 0 ? planner.contractOptions(first.type)?.origin : undefined;
  const survey = new Survey(planner, roots, services.flatMap(typesOf).map(planOf), origin);
  const builder = new FileBuilder(planner, survey, settled);
  for (const service of services) addService(service, builder, planOf);
  for (const root of roots) builder.addRoot(root);
  return printFile(builder.finish(), options.fileOptions);
}
