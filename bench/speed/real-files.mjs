// Whole messages of the corpus, through the classes that the plugin generates.
import { join } from 'node:path';
import * as column from './columns.mjs';
import { corpusOf, SCHEMAS, timingOf, writeSchemas } from './corpus.mjs';
import { startProtobufNet } from './hosts/dotnet.mjs';
import { generateClasses, withMembersOf } from './plugin-classes.mjs';
import { sameWorkCheck } from './same-work.mjs';
import { compileContracts } from './workspace.mjs';

/** By schema, the members with a value beyond 2^53, which stay bigints when others are numbers. */
const WIDE = {
  tile: ['id'],
  profile: ['timeNanos'],
  traces: ['startNanos', 'endNanos', 'timeNanos'],
};

const compile = (folder, sources) =>
  sources.map((source, at) => compileContracts(`real/${folder}/${SCHEMAS[at]}`, source, 'esbuild'));

export const classesOf = (schemas) => compile('default', generateClasses(schemas));

/** Gives what the peers give: numbers for 64-bit integers, and plain messages for dates and decimals. */
export function peerLikeClassesOf({ schemas, plainSchemas }) {
  const withBigints = generateClasses(schemas);
  const sources = generateClasses(plainSchemas, ['int64=number']).map((source, at) =>
    SCHEMAS[at] in WIDE ? withMembersOf(withBigints[at], source, WIDE[SCHEMAS[at]]) : source,
  );
  return compile('numbers', sources);
}

const unionsOf = (schemas) => compile('unions', generateClasses(schemas, ['oneof=union']));

export function realFiles({ data, isWanted }) {
  const written = writeSchemas();
  const { schemas, plainSchemas } = written;
  const rows = [...corpusOf(data, plainSchemas)]
    .filter(([name]) => isWanted(name))
    .map(([name, { type, load }]) => {
      const messages = load();
      return {
        name,
        ...timingOf(messages),
        messagesFor: () => messages.map((bytes) => ({ type, bytes })),
        check: sameWorkCheck(plainSchemas, type, messages),
      };
    });
  return {
    name: 'real',
    title: 'Real messages',
    rows,
    orders: 3,
    // Where eval is refused, this is the peer that a program has without a build step.
    singledOut: 'protobuf-es',
    ours: column.listed({
      default: () => column.withDefaultModel(classesOf(schemas)),
      'like-for-like': () => column.withModel(peerLikeClassesOf(written), { bytesAsViews: true }),
      precompiled: () => column.precompiled('real/model.mjs', classesOf(schemas)),
      composed: () => column.withModel(classesOf(schemas), { compile: 'composed' }),
      unions: () => column.withDefaultModel(unionsOf(schemas)),
    }),
    peers: column.listed(column.peerColumns('real', plainSchemas)),
    yardsticks: [
      {
        name: 'limit',
        title: 'Speed as a share of the limit',
        source: () => column.limit(peerLikeClassesOf(written)),
        isChecked: false,
        onlyOperation: 'decode',
      },
      {
        name: 'protobuf-net',
        title: 'Times as fast as protobuf-net on .NET',
        start: () => startProtobufNet(join(data, 'nwind.proto.bin')),
        onlyRow: 'Northwind, whole',
      },
    ],
  };
}
