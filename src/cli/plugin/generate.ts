import { ModelError } from '../../errors/errors.js';
import { Hierarchy } from '../../schema/translate/hierarchy.js';
import { describeModule } from '../../schema/translate/modules.js';
import { modulePath, Schema } from '../../schema/translate/schema.js';
import { PROVIDED } from '../../schema/translate/well-known.js';
import {
  chooseStyle,
  printModules,
  referencesOf,
  StyleError,
  type ModuleDescription,
} from '../print/index.js';
import { possibleFolders } from './destination.js';
import { foreignModulesOf } from './map-imports.js';
import { parseOptions, type Options } from './options.js';
import {
  CodeGeneratorResponse,
  PluginError,
  type CodeGeneratorRequest,
  type GeneratedFile,
} from './protocol.js';

type Say = (line: string) => void;

export function generate(request: CodeGeneratorRequest, say: Say): CodeGeneratorResponse {
  const response = new CodeGeneratorResponse();
  try {
    response.files = generateFiles(request, say);
  } catch (error) {
    if (![PluginError, StyleError, ModelError].some((kind) => error instanceof kind)) throw error;
    response.error = (error as Error).message;
  }
  return response;
}

function generateFiles(request: CodeGeneratorRequest, say: Say): GeneratedFile[] {
  const options = parseOptions(request.parameter);
  const schema = new Schema(request.files);
  const foreignModules = foreignModulesOf(schema, options);
  const folders = possibleFolders(options.project);
  const { style, note, isDoubtful } = chooseStyle(folders, {
    syntax: options.syntax,
    int64: options.int64,
    importExtension: options.import_extension,
    bigintLiterals: options.bigint_literals && options.bigint_literals === 'true',
  });
  const modules = describeModules(request.filesToGenerate, schema, options, foreignModules);
  const files = printModules(modules, { ...style, foreignModules });
  // buf starts the plugin once for each folder, so it says only what the user must act on.
  if (isDoubtful) say(folders.length > 1 ? `${note} The option project=FOLDER names one.` : note!);
  return files;
}

function describeModules(
  asked: readonly string[],
  schema: Schema,
  options: Options,
  foreignModules: ReadonlyMap<string, string>,
): ModuleDescription[] {
  const hierarchy = new Hierarchy(schema, options.dialect);
  const provided = new Map(
    [...schema.files]
      .filter(([name]) => PROVIDED.test(name))
      .map(([name, file]) => [modulePath(file), name]),
  );
  const modules: ModuleDescription[] = [];
  const names = new Set(asked);
  // A Set's iterator also visits what is added on the way.
  for (const name of names) {
    const file = schema.files.get(name);
    if (!file) throw new PluginError(`The request names ${name}, but does not describe it`);
    if (foreignModules.has(modulePath(file))) continue;
    const module = describeModule(
      { file, schema, hierarchy, options },
      options.services === 'true',
    );
    modules.push(module);
    for (const { target } of referencesOf(module)) {
      const imported = provided.get(target.module);
      if (imported) names.add(imported);
    }
  }
  return modules;
}
