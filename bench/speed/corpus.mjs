// Messages that other programs wrote. A row has many different ones where its kind has them, since a
// processor learns the branches of one input that is repeated.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { BinaryReader } from '@bufbuild/protobuf/wire';
import { imageOf } from './columns.mjs';
import { registryOf } from './libraries/protobuf-es.mjs';
import { traces } from './traces.mjs';
import { buf, pathOf, scratchPath, textOf, unlessBuilt, writeScratch } from './workspace.mjs';

export const SCHEMAS = [
  'tile',
  'descriptor',
  'perf',
  'sentencepiece',
  'northwind',
  'profile',
  'traces',
  'cells',
];

/** To a peer, protobuf-net's dates and decimals are messages like any other. */
function withPlainMessages(schema, bcl) {
  const messages = bcl.slice(bcl.indexOf('\nmessage '));
  return schema.replace('import "protobuf-net/bcl.proto";', messages).replaceAll('.bcl.', '');
}

export function writeSchemas() {
  const bcl = textOf('../../proto/protobuf-net/bcl.proto');
  const write = (folder, change) =>
    SCHEMAS.map((schema) =>
      writeScratch(`real/${folder}/${schema}.proto`, change(textOf(`schemas/${schema}.proto`))),
    );
  writeScratch('real/schemas/protobuf-net/bcl.proto', bcl);
  return {
    schemas: write('schemas', (text) => text),
    plainSchemas: write('plain-schemas', (text) => withPlainMessages(text, bcl)),
  };
}

/** Eight tiles of each of six places. */
function tiles() {
  const root = pathOf('../../node_modules/@mapbox/mvt-fixtures/real-world');
  return ['bangkok', 'chicago', 'nepal', 'norway', 'sanfrancisco', 'uruguay'].flatMap((place) =>
    readdirSync(join(root, place))
      .sort()
      .slice(0, 8)
      .map((file) => readFileSync(join(root, place, file))),
  );
}

/** The features of each layer of some tiles as a table, with a column for each of the layer's keys. */
function tables(plainSchemas) {
  const registry = registryOf(imageOf(plainSchemas));
  const [Tile, Table] = ['Tile', 'Table'].map((name) => registry.getMessage(name));
  const CASES = { asString: 'asText', asFloat: 'asReal', asDouble: 'asReal', asBool: 'asBool' };
  const cellOf = (value = {}) => {
    const key = Object.keys(value).find((name) => name.startsWith('as'));
    if (!key) return { held: { case: 'isNull', value: true } };
    return { held: { case: CASES[key] ?? 'asInteger', value: value[key] } };
  };
  const tableOf = ({ features, keys, values }) => ({
    rows: features.map(({ tags }) => {
      const byColumn = [];
      for (let at = 0; at < tags.length; at += 2) byColumn[tags[at]] = values[tags[at + 1]];
      return { cells: keys.map((_, column) => cellOf(byColumn[column])) };
    }),
  });
  return tiles()
    .filter((_, index) => index % 4 === 0)
    .flatMap((bytes) => fromBinary(Tile, bytes).layers)
    .map((layer) => toBinary(Table, create(Table, tableOf(layer))));
}

/** The items of a message that has nothing but one list of messages. */
function itemsOf(bytes) {
  const reader = new BinaryReader(bytes);
  const items = [];
  while (reader.pos < reader.len) {
    reader.tag();
    items.push(reader.bytes());
  }
  return items;
}

/** The files of some of Google's APIs. A peer would skip the options that our schema lacks. */
function descriptors(plainSchemas, apis, ...flags) {
  const root = pathOf('../../node_modules/google-proto-files');
  const paths = apis.flatMap((api) => ['--path', join(root, 'google', api)]);
  const image = scratchPath(`real/descriptors${flags.join('')}.binpb`);
  unlessBuilt(image, paths, () =>
    buf(
      'build',
      root,
      ...paths,
      ...flags,
      '--exclude-imports',
      '--as-file-descriptor-set',
      '-o',
      image,
    ),
  );
  const schema = registryOf(imageOf(plainSchemas)).getMessage('FileDescriptor');
  return itemsOf(readFileSync(image)).map((bytes) =>
    toBinary(schema, fromBinary(schema, bytes, { readUnknownFields: false })),
  );
}

const APIS = [
  'bigtable',
  'container/v1',
  'firestore',
  'logging',
  'monitoring',
  'pubsub',
  'spanner',
];

/** By name: the type of a row's messages, and a function that loads them. `data` may be missing. */
export function corpusOf(data, plainSchemas) {
  const file = (name, split = (bytes) => [bytes]) =>
    data && (() => split(readFileSync(join(data, name))));
  const rows = [
    ['map tiles', 'Tile', tiles],
    [
      'descriptors',
      'FileDescriptor',
      () => descriptors(plainSchemas, APIS, '--exclude-source-info'),
    ],
    [
      'descriptors with comments',
      'FileDescriptor',
      () => descriptors(plainSchemas, APIS.slice(-3)),
    ],
    ['wide messages', 'PerfMessage', file('perf-payload.bin')],
    ['Japanese vocabulary', 'ModelProto', file('sentencepiece-ja.model')],
    ['Northwind orders', 'Order', file('nwind.proto.bin', itemsOf)],
    ['Northwind, whole', 'Database', file('nwind.proto.bin')],
    ['CPU profile', 'Profile', file('large.cpu.gz', (bytes) => [gunzipSync(bytes)])],
    ['OpenTelemetry traces', 'Traces', traces],
    ['rows of cells', 'Table', () => tables(plainSchemas)],
  ];
  return new Map(
    rows
      .filter(([, , load]) => load)
      // A Buffer would not reach a page as bytes.
      .map(([name, type, load]) => [
        name,
        { type, load: () => load().map((bytes) => new Uint8Array(bytes)) },
      ]),
  );
}

export function timingOf(messages) {
  const size = messages.reduce((sum, bytes) => sum + bytes.length, 0);
  // Where one call is long, a sample must still hold its share of the full garbage collections.
  return { size, sample: size > 1e6 ? 100 : 25, warmUp: size > 2e6 ? 400 : 120 };
}
