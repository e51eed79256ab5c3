import { Hierarchy } from './hierarchy.js';
import { parseOptions } from './options.js';
import { printFile } from './print-file.js';
import {
  CodeGeneratorResponse,
  PluginError,
  type CodeGeneratorRequest,
  type GeneratedFile,
} from './protocol.js';
import { Schema } from './schema.js';
import { modulePath, Scope } from './scope.js';

/** Files that come with a compiler or a library, which nobody thinks of generating. */
const PROVIDED = /^(google\/protobuf|protobuf-net)\//;

export function generate(request: CodeGeneratorRequest): CodeGeneratorResponse {
  const response = new CodeGeneratorResponse();
  try {
    response.files = generateFiles(request);
  } catch (error) {
    if (!(error instanceof PluginError)) throw error;
    response.error = error.message;
  }
  return response;
}

function generateFiles(request: CodeGeneratorRequest): GeneratedFile[] {
  const options = parseOptions(request.parameter);
  const schema = new Schema(request.files);
  const context = { options, schema, hierarchy: new Hierarchy(schema, options.dialect) };
  const generated: GeneratedFile[] = [];
  const names = new Set(request.filesToGenerate);
  // A Set's iterator also visits what is added on the way.
  for (const name of names) {
    const file = schema.files.get(name);
    if (!file) throw new PluginError(`The request names ${name}, but does not describe it`);
    const scope = new Scope(file, context);
    generated.push({ name: `${modulePath(file)}.ts`, content: printFile(scope) });
    for (const { descriptor } of scope.importedFiles) {
      if (PROVIDED.test(descriptor.name)) names.add(descriptor.name);
    }
  }
  return generated;
}
