import { RuntimeTypeModel } from '../model/runtime-type-model.js';
import type { Snapshot } from '../model/snapshot.js';
import type { TypeModel } from '../model/type-model.js';
import { checkOptions, type Rule } from '../plan/validate.js';

export const NO_OPTIONS = {};

export const modelOf = ({ model }: { model?: TypeModel }): TypeModel => model ?? RuntimeTypeModel.default;

/** Checks the options of a call, and gives the plans of the model that they name. */
export function snapshotFor(
  subject: string,
  options: { model?: TypeModel },
  rules: Record<string, Rule>,
): Snapshot {
  if (options !== NO_OPTIONS) checkOptions(subject, options, rules);
  return modelOf(options).catalog.current();
}
