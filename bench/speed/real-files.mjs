// Files that other programs wrote, through the classes that the plugin generates.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as column from './columns.mjs';
import { startProtobufNet } from './hosts/dotnet.mjs';
import { generateClasses, withMembersOf } from './plugin-classes.mjs';
import { sameWorkCheck } from './same-work.mjs';
import { compileContracts, textOf, writeScratch } from './workspace.mjs';

/** `wide` names the members with a value beyond 2^53, which stay bigints when others are numbers. */
const FILES = [
  { name: 'map tile', file: 'vector_tile.bin', schema: 'tile', type: 'Tile', wide: ['id'] },
  { name: 'wide messages', file: 'perf-payload.bin', schema: 'perf', type: 'PerfMessage' },
  {
    name: 'Japanese vocabulary',
    file: 'sentencepiece-ja.model',
    schema: 'sentencepiece',
    type: 'ModelProto',
  },
  { name: 'Northwind', file: 'nwind.proto.bin', schema: 'northwind', type: 'Database' },
  // One call is long, and a sample must hold its share of the full garbage collections.
  {
    name: 'CPU profile',
    file: 'large.cpu.gz',
    schema: 'profile',
    type: 'Profile',
    sample: 100,
    wide: ['timeNanos'],
  },
];

/** What `npx tsx` gives. The first of our columns is the headline. */
const HEADLINE = 'esbuild standard';

/** To a peer, protobuf-net's dates and decimals are messages like any other. */
function withPlainMessages(schema, bcl) {
  const messages = bcl.slice(bcl.indexOf('\nmessage '));
  return schema.replace('import "protobuf-net/bcl.proto";', messages).replaceAll('.bcl.', '');
}

function writeSchemas() {
  const bcl = textOf('../../proto/protobuf-net/bcl.proto');
  const write = (folder, change) =>
    FILES.map(({ schema }) =>
      writeScratch(`real/${folder}/${schema}.proto`, change(textOf(`schemas/${schema}.proto`))),
    );
  writeScratch('real/schemas/protobuf-net/bcl.proto', bcl);
  return {
    schemas: write('schemas', (text) => text),
    plainSchemas: write('plain-schemas', (text) => withPlainMessages(text, bcl)),
  };
}

const compile = (folder, compiler, sources) =>
  sources.map((source, at) =>
    compileContracts(`real/${folder}/${FILES[at].schema}`, source, compiler),
  );

const classesOf = (schemas, compiler = 'esbuild') =>
  compile(compiler, compiler, generateClasses(schemas));

function ourColumns(schemas, plainSchemas) {
  return {
    [HEADLINE]: () => column.withDefaultModel(classesOf(schemas)),
    'tsc standard': () => column.withDefaultModel(classesOf(schemas, 'standard')),
    'tsc legacy': () => column.withDefaultModel(classesOf(schemas, 'legacy')),
    precompiled: () => column.precompiled('real/model.mjs', classesOf(schemas)),
    composed: () => column.withModel(classesOf(schemas), { compile: 'composed' }),
    'like-for-like'() {
      const withBigints = generateClasses(schemas);
      const sources = generateClasses(plainSchemas, ['int64=number']).map((source, at) =>
        FILES[at].wide ? withMembersOf(withBigints[at], source, FILES[at].wide) : source,
      );
      return column.withModel(compile('numbers', 'esbuild', sources), { bytesAsViews: true });
    },
  };
}

/** The files in the folder `data`. `northwind` is another path for that file, or the only one. */
export function realFiles({ data, northwind = join(data, 'nwind.proto.bin'), isWanted }) {
  const { schemas, plainSchemas } = writeSchemas();
  const rows = FILES.filter(
    ({ name, file }) => (data || name === 'Northwind') && isWanted(name, file),
  ).map(({ name, file, type, sample = 25 }) => {
    const stored = readFileSync(name === 'Northwind' ? northwind : join(data, file));
    // A Buffer would not reach a page as bytes.
    const bytes = new Uint8Array(file.endsWith('.gz') ? gunzipSync(stored) : stored);
    return {
      name,
      size: bytes.length,
      sample,
      warmUp: 160,
      messagesFor: () => [{ type, bytes }],
      check: sameWorkCheck(plainSchemas, type, bytes),
    };
  });
  const ours = ourColumns(schemas, plainSchemas);
  return {
    name: 'real',
    rows,
    orders: 3,
    ours: Object.keys(ours),
    peers: column.PEERS,
    columns: [
      ...Object.entries({ ...ours, ...column.peerColumns('real', plainSchemas) }).map(
        ([name, source]) => ({ name, source }),
      ),
      { name: 'limit', source: () => column.limit(classesOf(schemas)), onlyOperation: 'decode' },
      { name: 'protobuf-net', start: () => startProtobufNet(northwind), onlyRow: 'Northwind' },
    ],
  };
}
