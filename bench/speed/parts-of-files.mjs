// Reading a part of each message of the corpus, against pbf with a schema that is cut in the same way.
import assert from 'node:assert/strict';
import protobuf from 'protobufjs';
import * as column from './columns.mjs';
import { corpusOf, timingOf, writeSchemas } from './corpus.mjs';
import { generateClasses } from './plugin-classes.mjs';
import { peerLikeClassesOf } from './real-files.mjs';
import { compileContracts, writeScratch } from './workspace.mjs';

const PARTS = [
  ['map tiles', 'names of layers', { layers: { name: true } }],
  ['map tiles', 'kinds of shapes', { layers: { features: { shape: true } } }],
  ['descriptors', 'numbers of fields', { messages: { fields: { number: true } } }],
  ['descriptors with comments', 'names of messages', { messages: { name: true } }],
  ['Japanese vocabulary', 'scores', { pieces: { score: true } }],
  ['Northwind, whole', 'ids of orders', { orders: { id: true } }],
  ['CPU profile', 'names of routines', { routines: { name: true } }],
];

/** Messages with only the fields of `shape`, as an older version of a schema would have them. */
function cutSchema(type, shape, name) {
  const nested = [];
  const fields = Object.entries(shape).map(([key, inner]) => {
    const field = type.fields[key].resolve();
    let fieldType = field.resolvedType ? 'int32' : field.type;
    if (inner !== true) {
      fieldType = `${name}${field.type}`;
      nested.push(cutSchema(field.resolvedType, inner, fieldType));
    }
    return `${field.repeated ? 'repeated' : 'optional'} ${fieldType} ${key} = ${field.id};`;
  });
  return [`message ${name} { ${fields.join(' ')} }`, ...nested].join('\n');
}

export function partsOfFiles({ data, isWanted }) {
  const written = writeSchemas();
  const root = protobuf.loadSync(written.plainSchemas);
  const corpus = corpusOf(data, written.plainSchemas);
  const parts = PARTS.map(([file, part, shape], index) => ({
    ...corpus.get(file),
    name: `${file}: ${part}`,
    cut: `Cut${index}`,
    shape,
  })).filter(({ load }) => load);
  const cuts = parts.map(({ type, shape, cut }) => cutSchema(root.lookupType(type), shape, cut));
  const schema = writeScratch('pick/schemas/cut.proto', `syntax = "proto2";\n${cuts.join('\n')}`);
  const shapes = Object.fromEntries(parts.map(({ type, shape, cut }) => [cut, [type, shape]]));

  const rows = parts
    .filter(({ name }) => isWanted(name))
    .map(({ name, type, cut, load }) => {
      const messages = load();
      let first;
      return {
        name,
        ...timingOf(messages),
        sample: 25,
        warmUp: 80,
        messagesFor: (reader) =>
          messages.map((bytes) => ({ type: reader.endsWith('whole') ? type : cut, bytes })),
        check(reader, leaves) {
          assert.ok(
            leaves.some(({ length }) => length > 0),
            `${reader} finds nothing in ${name}.`,
          );
          assert.deepEqual(leaves, (first ??= leaves), `${reader} reads other values in ${name}.`);
        },
      };
    });
  // The plugin's classes keep unknown fields. These skip them, as classes written by hand do.
  const cutClasses = () =>
    generateClasses([schema], ['int64=number']).map((source) =>
      compileContracts('pick/cut', source.replaceAll('extensible: true,', ''), 'esbuild'),
    );
  const showing = (sources) =>
    column.listed(sources).map(({ name, source }) => ({
      name,
      source: () => column.showingLeaves(source()),
    }));
  return {
    name: 'pick',
    title: 'Reading a part',
    rows,
    orders: 2,
    onlyOperation: 'decode',
    ours: showing({
      pick: () => column.reading(peerLikeClassesOf(written), shapes),
      'cut classes': () => column.reading(cutClasses()),
    }),
    peers: showing({ 'pbf, cut': column.peerColumns('pick', [schema]).pbf }),
    yardsticks: [
      {
        // It is the fastest peer on the whole of each of these files.
        name: 'pbf, whole',
        title: "Times as fast as pbf's whole read",
        source: column.peerColumns('real', written.plainSchemas).pbf,
        isChecked: false,
      },
    ],
  };
}
