// Each app is a module that exports `roundTrip(name, value)`, for all its contracts or for the first.
import { fromBinary } from '@bufbuild/protobuf';
import { embedFileDesc } from '@bufbuild/protobuf/codegenv2';
import { base64Decode } from '@bufbuild/protobuf/wire';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { imageOf } from '../speed/columns.mjs';
import { precompile, staticCode, writeScratch } from '../speed/workspace.mjs';

/** What protoc-gen-es writes, without its comments. */
function protobufEsModule(schemaPath, names) {
  const [file] = fromBinary(FileDescriptorSetSchema, base64Decode(imageOf([schemaPath]))).file;
  return `import { fileDesc, messageDesc } from '@bufbuild/protobuf/codegenv2';
    const file = /*@__PURE__*/ fileDesc('${embedFileDesc(file).base64()}');
    ${names.map((name, at) => `export const ${name} = /*@__PURE__*/ messageDesc(file, ${at});`).join('\n')}`;
}

/** Writes the modules that the apps import, and gives each app's source by its title. */
export function appsOf(folder, { typescript, proto, values }) {
  const names = values.map(([name]) => name);
  const [first] = names;
  const write = (name, text) => writeScratch(`${folder}/${name}`, text);

  precompile(`${folder}/model.ts`, [write('contracts.ts', typescript)]);
  const [imports, ...classes] = typescript.split(/(?=@ProtoContract\()/);
  const modules = classes.map((source, at) => write(`split/${names[at]}.ts`, imports + source));
  precompile(`${folder}/split/model.ts`, modules);
  const schemaPath = write('schemas/schema.proto', `syntax = "proto3";\n${proto}`);
  write('protobuf-es.js', protobufEsModule(schemaPath, names));
  staticCode(`${folder}/protobuf-js.js`, schemaPath, 'es6');

  const app = (header, trip) => `${header}\nexport const roundTrip = (name, value) => ${trip};`;
  const withModel = (importModel) =>
    app(
      `${importModel} import * as types from './contracts.js';`,
      'model.deserialize(types[name], model.serialize(Object.assign(new types[name](), value)))',
    );
  const withSerializer = (path) =>
    app(
      `import { ${first}Serializer as one } from '${path}';`,
      'one.deserialize(one.serialize(value))',
    );
  const withProtobufEs = (clause, type) =>
    app(
      `import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
      import ${clause} from './protobuf-es.js';`,
      `fromBinary(${type}, toBinary(${type}, create(${type}, value)))`,
    );
  const withProtobufJs = (clause, type) =>
    app(
      `import ${clause} from './protobuf-js.js';`,
      `${type}.decode(${type}.encode(value).finish())`,
    );
  return {
    'run-time model': withModel("import { Serializer as model } from 'protocontract';"),
    'precompiled `model`': withModel("import { model } from './model.js';"),
    'one precompiled serializer': withSerializer('./model.js'),
    'one precompiled serializer, a module for each class': withSerializer('./split/model.js'),
    'protobuf-es': withProtobufEs('* as types', 'types[name]'),
    'protobuf-es, one message': withProtobufEs(`{ ${first} }`, first),
    'protobuf.js static code': withProtobufJs('* as types', 'types[name]'),
    'protobuf.js static code, one message': withProtobufJs(`{ ${first} }`, first),
  };
}
