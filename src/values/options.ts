import { invalidModel } from '../errors/errors.js';
import { MODEL_RULE } from '../model/model-rule.js';
import type { Roots } from '../model/roots.js';
import { Serializer } from '../model/runtime-type-model.js';
import type { Snapshot } from '../model/snapshot.js';
import { TypeModel } from '../model/type-model.js';
import { checkOptions, type Rule } from '../plan/validate.js';

/** The last argument of `create`, `copyWith`, `equals` and their kin. */
export interface ValueOptions {
  /** The model that knows the contracts. The default is the one behind `Serializer`. */
  model?: TypeModel | undefined;
}

const ANY_MODEL_RULE: Rule = {
  expected: 'a RuntimeTypeModel, or withFraming() of a precompiled model',
  test: (value) => value instanceof TypeModel,
};

/** Checks the options that the function `caller` was given, and gives the plans of their model. */
export function snapshotFor(
  caller: string,
  options: ValueOptions | undefined,
  rules?: Readonly<Record<string, Rule>>,
): Snapshot {
  if (options instanceof TypeModel) {
    invalidModel(caller, 'expected an object of options, got a model. Write { model }');
  }
  if (options !== undefined) checkOptions(caller, options, { model: MODEL_RULE, ...rules });
  return (options?.model ?? Serializer).catalog.current();
}

/** The same for a function that needs only serializers, which a precompiled model has too. */
export const rootsFor = (
  caller: string,
  options: ValueOptions | undefined,
  rules?: Readonly<Record<string, Rule>>,
): Roots => snapshotFor(caller, options, { model: ANY_MODEL_RULE, ...rules });
