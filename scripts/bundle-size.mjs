// Reports the size of the core in a browser bundle, and fails if it grows unnoticed.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const GOAL = 25_000;
// The core does not meet its goal. Until it does, it must round to the size that the README states.
const CEILING = 37_500;

const { outputFiles } = buildSync({
  entryPoints: [fileURLToPath(new URL('../src/index.ts', import.meta.url))],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});
const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
console.log(`The core, minified and gzipped, with reflect-metadata: ${size} bytes.`);
if (size > GOAL) console.log(`That misses the goal of ${GOAL} by ${size - GOAL}.`);
if (size > CEILING) {
  console.error(`It has grown beyond ${CEILING}.`);
  process.exitCode = 1;
}
