import { RuntimeTypeModel, type ModelOptions } from 'protocontract';
import * as precompiled from 'protocontract/precompiled';
import { printModule } from '../../src/cli/compile/print-module';

/** Prints the module for some types, as `protocontract compile` does, and gives a way to load it. */
export function precompile(source, types: unknown[], options: ModelOptions = {}) {
  const exported = (value, name) => ({ value, name, specifier: 'inputs' });
  const { text } = printModule({
    roots: types.map((type, index) => exported(type, `Type${index}`)),
    model: source ?? RuntimeTypeModel.default,
    modelExport: source && exported(source, 'source'),
    options,
  });
  const script = text
    .replace(
      /^import (\{[^}]*\}) from (".*");$/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = modules[${from}];`,
    )
    .replace(/^export const/gm, 'const');
  const run = new Function('modules', `'use strict';\n${script}\nreturn model;`);
  /** Other arguments stand for declarations that have changed since. */
  const load = (model = source, inputs = types): precompiled.PrecompiledModel =>
    run({
      'protocontract/precompiled': precompiled,
      inputs: {
        source: model,
        ...Object.fromEntries(inputs.map((type, index) => [`Type${index}`, type])),
      },
    });
  return { text, load };
}

/** A model that prints a module for each type that it is asked for, and runs nothing but that. */
export function createPrecompiledModel(options?: ModelOptions): RuntimeTypeModel {
  const model = RuntimeTypeModel.create({ ...options, compile: 'composed' });
  const { catalog } = model;
  const current = catalog.current.bind(catalog);
  const patched = new WeakSet();
  catalog.current = () => {
    const snapshot = current();
    if (patched.has(snapshot)) return snapshot;
    patched.add(snapshot);
    const createRoot = snapshot['createRoot'].bind(snapshot);
    snapshot['createRoot'] = (type) => {
      const { plan } = createRoot(type);
      return { plan, ...precompile(model, [type]).load().catalog.current().rootOf(type) };
    };
    return snapshot;
  };
  return model;
}
