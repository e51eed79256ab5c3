import type { TypeExpression } from '../../types/expressions.js';
import { snapshotOf } from '../model.js';
import { FileBuilder } from './file-builder.js';
import { checkSchemaOptions, type SchemaOptions } from './options.js';
import { printFile } from './print.js';

/**
 * The text of a .proto file for some types and all that they reach, subtypes included.
 * @param types A type, or an array of types. For a list as the root of a message, pass `[[Item]]`.
 * @throws ModelError where names clash, or the syntax cannot say what is on the wire.
 */
export function getProto(
  types: TypeExpression | readonly TypeExpression[],
  options: SchemaOptions = {},
): string {
  checkSchemaOptions(options);
  const { planner } = snapshotOf(options.model);
  const roots = [...new Set<unknown>(Array.isArray(types) ? types : [types])].map((type) =>
    planner.planRoot(type, 'the root type'),
  );
  return printFile(new FileBuilder(planner, options).build(roots), options);
}
