import { printModules, referencesOf, StyleError, type ModuleDescription } from '../print/index.js';
import { Hierarchy } from './hierarchy.js';
import { describeModule } from './modules.js';
import { parseOptions } from './options.js';
import {
  CodeGeneratorResponse,
  PluginError,
  type CodeGeneratorRequest,
  type GeneratedFile,
} from './protocol.js';
import { modulePath, Schema } from './schema.js';
import { PROVIDED } from './well-known.js';

export function generate(request: CodeGeneratorRequest): CodeGeneratorResponse {
  const response = new CodeGeneratorResponse();
  try {
    response.files = generateFiles(request);
  } catch (error) {
    if (!(error instanceof PluginError || error instanceof StyleError)) throw error;
    response.error = error.message;
  }
  return response;
}

function generateFiles(request: CodeGeneratorRequest): GeneratedFile[] {
  const options = parseOptions(request.parameter);
  const schema = new Schema(request.files);
  const hierarchy = new Hierarchy(schema, options.dialect);
  const provided = new Map(
    [...schema.files]
      .filter(([name]) => PROVIDED.test(name))
      .map(([name, file]) => [modulePath(file), name]),
  );
  const modules: ModuleDescription[] = [];
  const names = new Set(request.filesToGenerate);
  // A Set's iterator also visits what is added on the way.
  for (const name of names) {
    const file = schema.files.get(name);
    if (!file) throw new PluginError(`The request names ${name}, but does not describe it`);
    const module = describeModule({ file, schema, hierarchy, options });
    modules.push(module);
    for (const { target } of referencesOf(module)) {
      const imported = provided.get(target.module);
      if (imported) names.add(imported);
    }
  }
  const { import_extension: importExtension, int64, syntax } = options;
  return printModules(modules, { importExtension, int64, syntax });
}
