import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { AnyModel } from '../model/any-model.js';
import { TypeModel } from '../model/type-model.js';
import type { PrecompiledModel } from './model.js';

class FramingModel extends TypeModel {
  constructor(model: AnyModel) {
    super(model.catalog);
  }
}

/** A precompiled model with every method of `Serializer`: prefixes, streams, records and merging. */
export function withFraming<Model extends PrecompiledModel>(
  model: Model,
): TypeModel & Omit<Model, keyof TypeModel> {
  if (!model?.catalog) invalidModel(describe(model), 'withFraming takes a precompiled model');
  const framing = new FramingModel(model);
  // What another wrapper has added stays.
  return Object.assign(framing, { ...model, ...framing });
}
