// A column is a module whose default export gives the codec for the name of a type. These functions
// give the source of such a module, and build what it imports.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { compileRaw } from 'pbf/compile';
import { resolve } from 'pbf/resolve';
import protobuf from 'protobufjs';
import { buf, pathOf, precompile, unlessBuilt, writeScratch } from './workspace.mjs';

const quote = JSON.stringify;
const importing = (name, file) =>
  `import { ${name} } from ${quote(pathOf(`libraries/${file}.mjs`))};`;

/** Declares `all`, with the exports of all the modules. */
const merging = (paths, form) => `
  ${paths.map((path, index) => `import ${form}part${index} from ${quote(path)};`).join('\n')}
  const all = { ${paths.map((_, index) => `...part${index}`)} };`;

const ours = (classPaths, declareModel, codecOf = 'protocontract(model, all)') => `
  ${importing('protocontract', 'protocontract')}
  ${merging(classPaths, '')}
  ${declareModel}
  export default ${codecOf};`;

const DEFAULT_MODEL = "import { Serializer as model } from 'protocontract';";

export const withDefaultModel = (classPaths) => ours(classPaths, DEFAULT_MODEL);

export const withModel = (classPaths, options) =>
  ours(
    classPaths,
    `import { RuntimeTypeModel } from 'protocontract';
    const model = RuntimeTypeModel.create(${quote(options)});`,
  );

export const precompiled = (name, classPaths) =>
  ours(classPaths, `import { model } from ${quote(precompile(name, classPaths))};`);

export const limit = (classPaths) =>
  ours(classPaths, DEFAULT_MODEL + importing('limit', 'limit'), 'limit(protocontract(model, all))');

/** Reads with the classes' own cut, or with `pick` where `shapes` has a class and a shape by name. */
export const reading = (classPaths, shapes = {}) =>
  ours(
    classPaths,
    `${DEFAULT_MODEL}
    import { pick } from 'protocontract';
    for (const [name, [type, shape]] of Object.entries(${quote(shapes)})) {
      all[name] = pick(all[type], shape);
    }`,
  );

/** The same column, but it gives the values that it has read in place of encoding them. */
export const showingLeaves = (source) => `${importing('showingLeaves', 'leaves')}
  ${source.replace('export default', 'const codecOf =')}
  export default showingLeaves(codecOf);`;

export const listed = (sources) =>
  Object.entries(sources).map(([name, source]) => ({ name, source }));

export const json = () => `${importing('json', 'json')} export default json;`;

/** The descriptors of the schemas, which have a folder to themselves, in base64. */
export function imageOf(schemaPaths) {
  const folder = dirname(schemaPaths[0]);
  const path = `${folder}.binpb`;
  const texts = schemaPaths.map((schema) => readFileSync(schema));
  unlessBuilt(path, texts, () => buf('build', folder, '--exclude-source-info', '-o', path));
  return readFileSync(path, 'base64');
}

/** pbf writes every scalar of a oneof, chosen or not. As plain fields, it writes the right one. */
function schemaForPbf(path) {
  const schema = resolve(path);
  const messageNames = schema.messages.map(({ name }) => name);
  for (const field of schema.messages.flatMap(({ fields }) => fields)) {
    if (!messageNames.includes(field.type)) field.oneof = null;
  }
  return schema;
}

export const peerColumns = (name, schemaPaths) => ({
  'protobuf.js': () => `${importing('protobufJs', 'protobuf-js')}
    export default protobufJs(${quote(protobuf.loadSync(schemaPaths))});`,
  pbf() {
    const modules = schemaPaths.map((path, index) =>
      writeScratch(`${name}/pbf-${index}.mjs`, compileRaw(schemaForPbf(path))),
    );
    return `${importing('pbf', 'pbf')} ${merging(modules, '* as ')} export default pbf(all);`;
  },
  'protobuf-es': () => `${importing('protobufEs', 'protobuf-es')}
    export default protobufEs(${quote(imageOf(schemaPaths))});`,
});
