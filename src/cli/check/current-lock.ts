import { resolve } from 'node:path';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { UsageError } from '../command.js';
import { findInput, loadInputs } from '../compile/load-inputs.js';
import type { Request } from './arguments.js';
import { lockOf } from './describe.js';
import type { Lock } from './lock.js';

/** Runs the inputs in this process, and describes them. */
export async function currentLock(request: Request): Promise<Lock> {
  const inputs = [...new Set(request.inputs.map(findInput))].sort();
  const modules = await loadInputs(inputs, resolve(request.lock));
  const { model: name } = request;
  const model =
    name === undefined ? RuntimeTypeModel.default : modules.find((each) => name in each)?.[name];
  if (!(model instanceof RuntimeTypeModel)) {
    throw new UsageError(`no input exports a RuntimeTypeModel named ${name}`);
  }
  const lock = lockOf(modules, model, request.options);
  if ([lock.classes, lock.types, lock.methods].some((table) => Object.keys(table).length > 0))
    return lock;
  throw new UsageError(
    'the inputs export no contract. Export the classes, or name their model with --model',
  );
}
