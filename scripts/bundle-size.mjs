// Reports what an application gains by importing the library, and fails if that grows by accident,
// as when a command or a second planner gets into a page.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

const importing = (names, from = 'protocontract') => `export { ${names} } from '${from}';`;
const CORE = importing('ProtoContract, ProtoMember, Serializer');

const APP = "export * from './examples/precompiled/main.ts';";
const VALUES = `import { withValues } from 'protocontract/precompiled';
  import { model } from './examples/precompiled/model.ts';
  export const values = withValues(model);`;

const ALARMS = [
  ['ProtoContract, ProtoMember and Serializer', CORE, 56_000],
  ['An app of three precompiled contracts', APP, 27_500],
  ['The same app with withValues', APP + VALUES, 34_000],
];

const ADDITIONS = [
  importing('create, copyWith, equals, whichOneof'),
  importing('asName, asString, enumOf, mapOf, recordOf, setOf, surrogate, tupleOf'),
  importing('toJsonString, fromJsonString', 'protocontract/json'),
  importing('createClient', 'protocontract/grpc-web'),
];

/** Minified and gzipped, with reflect-metadata, and with standard decorators as esbuild lowers them. */
async function sizeOf(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    tsconfigRaw: {},
    alias: Object.fromEntries(
      ['', '/precompiled', '/json', '/grpc-web'].map((path) => [
        `protocontract${path}`,
        `./dist/esm${path}/index.js`,
      ]),
    ),
    absWorkingDir: root,
    bundle: true,
    minify: true,
    target: 'es2022',
    format: 'esm',
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

for (const [title, contents, most] of ALARMS) {
  const size = await sizeOf(contents);
  console.log(`${title}: ${size} bytes, of at most ${most}`);
  if (size > most) process.exitCode = 1;
}
const core = await sizeOf(CORE);
for (const contents of ADDITIONS) {
  console.log(`  + ${(await sizeOf(CORE + contents)) - core}: ${contents.replace('export ', '')}`);
}
