import { snapshotOf } from '../../model/resolve.js';
import { isService, type Service } from '../../service/service.js';
import type { TypeExpression } from '../../types/expressions.js';
import { Contents } from './contents.js';
import { checkSchemaOptions, type SchemaOptions } from './options.js';
import { printFile } from './print.js';
import { optionsFor } from './services.js';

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
  const roots = given
    .filter((each) => !isService(each))
    .map((type) => planner.planRoot(type, 'the root type'));
  const first = roots.find((root) => root.kind === 'message');
  const origin =
    first && services.length === 0 ? planner.contractOptions(first.type)?.origin : undefined;
  const contents = new Contents(planner, services, roots, origin);
  const syntax = options.syntax ?? (contents.survey.hasJsonNames ? 'edition2026' : undefined);
  return printFile(contents.define({ ...settled, syntax }), options.fileOptions);
}
