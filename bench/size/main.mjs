// npm run bench:size
//
// Bundles an app of 3 to 200 contracts with each library, and runs each bundle.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { print } from '../print.mjs';
import { manyContracts } from '../speed/many-contracts.mjs';
import { table } from '../speed/report.mjs';
import { scratchPath, versionOf, writeScratch } from '../speed/workspace.mjs';
import { appsOf } from './apps.mjs';

const COUNTS = [3, 20, 50, 200];

/** Stands for `"sideEffects": false` in the package.json of the split classes. */
const pureClassModules = {
  name: 'pure-class-modules',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/Contract\d+\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/js$/, 'ts')),
      sideEffects: false,
    })),
};

async function bundleOf(contents, folder, experimentalDecorators) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: scratchPath(folder) },
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    bundle: true,
    minify: true,
    target: 'es2022',
    format: 'esm',
    write: false,
    plugins: [pureClassModules],
  });
  return outputFiles[0].text;
}

let bundles = 0;

async function checkRoundTrip(title, bundle, [name, value]) {
  const { roundTrip } = await import(
    pathToFileURL(writeScratch(`size/app-${bundles++}.mjs`, bundle))
  );
  const asNumber = (held) => (typeof held === 'bigint' ? Number(held) : held);
  const given = title.startsWith('protobuf.js')
    ? Object.fromEntries(Object.entries(value).map(([key, held]) => [key, asNumber(held)]))
    : value;
  const read = roundTrip(name, given);
  for (const key of Object.keys(value)) assert.equal(String(read[key]), String(value[key]), title);
}

const rows = { standard: new Map(), legacy: new Map() };
for (const count of COUNTS) {
  const folder = `size/${count}`;
  const contracts = manyContracts(count, 200);
  for (const [title, source] of Object.entries(appsOf(folder, contracts))) {
    for (const dialect of title.startsWith('protobuf') ? ['standard'] : ['standard', 'legacy']) {
      const bundle = await bundleOf(source, folder, dialect === 'legacy');
      await checkRoundTrip(title, bundle, contracts.values[0]);
      const kilobytes = (gzipSync(bundle, { level: 9 }).length / 1000).toFixed(1);
      rows[dialect].set(title, [...(rows[dialect].get(title) ?? []), kilobytes]);
    }
  }
}

const tableOf = (heading, entries) =>
  table(
    [heading, ...COUNTS.map((count) => `${count} contracts`)],
    entries.map((entry) => entry.flat()),
  );
const versions = ['esbuild', '@bufbuild/protobuf', 'protobufjs'].map(
  (name) => `${name} ${versionOf(name)}`,
);
const report = [
  `${versions.join(', ')}.`,
  tableOf('kB, with standard decorators', [...rows.standard]),
  tableOf('kB, with legacy decorators', [...rows.legacy]),
].join('\n\n');
await print(report);
