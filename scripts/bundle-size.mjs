// Reports the size of the core in a browser bundle and what its parts cost, and fails if it grows.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const GOAL = 25_000;
// The core does not meet its goal. Until it does, it must stay within the size that the docs state.
const CEILING = 37_500;

const PARTS = {
  'Generated back end': /compile\/generator\//,
  'Streams and records': /framing\/(streams|records|sources|checksum)/,
  'Dates, guids and decimals': /types\/(time|calendar|guid|decimal)/,
  'Maps, boxes and surrogates': /composed\/(maps|boxed|surrogates)/,
  'reflect-metadata': /reflect-metadata/,
};

/** Modules that match one of `leftOut` stay imports, so they and what only they use do not count. */
async function sizeWithout(...leftOut) {
  const resolve = ({ resolveDir, path }) => {
    const file = path.startsWith('.') ? join(resolveDir, path).replaceAll('\\', '/') : path;
    return leftOut.some((part) => part.test(file)) ? { path: 'part', external: true } : undefined;
  };
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../src/index.ts', import.meta.url))],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    plugins: [
      { name: 'leave-out', setup: (bundler) => bundler.onResolve({ filter: /./ }, resolve) },
    ],
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

const size = await sizeWithout();
console.log(`The core, minified and gzipped, with reflect-metadata: ${size} bytes.`);
for (const [name, part] of Object.entries(PARTS)) {
  console.log(`  ${name}: ${size - (await sizeWithout(part))}`);
}
console.log(`  Without all of these: ${await sizeWithout(...Object.values(PARTS))}`);
if (size > GOAL) console.log(`It misses the goal of ${GOAL} by ${size - GOAL}.`);
if (size > CEILING) {
  console.error(`It has grown beyond ${CEILING}.`);
  process.exitCode = 1;
}
