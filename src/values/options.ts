import { invalidModel } from '../errors/errors.js';
import type { AnyModel } from '../model/any-model.js';
import { isModel, MODEL_RULE, rootsOf, snapshotOf } from '../model/resolve.js';
import type { Roots } from '../model/roots.js';
import type { Snapshot } from '../model/snapshot.js';
import { checkOptions, type Rule } from '../plan/validate.js';

/** The last argument of `create`, `copyWith`, `equals` and their kin. */
export interface ValueOptions {
  /** The model that knows the contracts. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

type Rules = Readonly<Record<string, Rule>>;

/** Checks the options that the function `caller` was given. `rules` are those besides `model`. */
function modelIn(
  caller: string,
  options: ValueOptions | undefined,
  rules?: Rules,
): AnyModel | undefined {
  if (options === undefined) return undefined;
  if (isModel(options)) {
    invalidModel(caller, 'expected an object of options, got a model. Write { model }');
  }
  checkOptions(caller, options, { model: MODEL_RULE, ...rules });
  return options.model;
}

/** For a function that needs the plans of its model. */
export const snapshotFor = (
  caller: string,
  options: ValueOptions | undefined,
  rules?: Rules,
): Snapshot => snapshotOf(modelIn(caller, options, rules));

/** For a function that needs only the serializers, which a precompiled model has itself. */
export const rootsFor = (caller: string, options: ValueOptions | undefined, rules?: Rules): Roots =>
  rootsOf(modelIn(caller, options, rules));
