import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { TypeModel } from '../model/type-model.js';
import type { PrecompiledModel } from './model.js';

class FramingModel extends TypeModel {
  constructor(model: PrecompiledModel) {
    super(model.catalog);
  }
}

/** A precompiled model with every method of `Serializer`: prefixes, streams, records and merging. */
export function withFraming(model: PrecompiledModel): TypeModel {
  if (!model?.catalog) invalidModel(describe(model), 'withFraming takes a precompiled model');
  return new FramingModel(model);
}
