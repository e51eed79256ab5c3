import type { Rule } from '../plan/validate.js';
import { TypeModel } from './type-model.js';

/** For the `model` option of the functions that work from plans. */
export const MODEL_RULE: Rule = {
  expected: 'a RuntimeTypeModel (a precompiled model has no plans)',
  test: (value) => value instanceof TypeModel && 'edit' in value.catalog,
};
