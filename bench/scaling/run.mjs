// npm run bench:scaling -- [--composed] [--smoke]
//
// Runs each case at one size and at ten times that. Linear time gives a ratio near 10, and
// quadratic time one near 100. --smoke divides the sizes by 20.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CASES, MiB } from './cases.mjs';

const { values } = parseArgs({
  options: { composed: { type: 'boolean' }, smoke: { type: 'boolean' } },
});
const compile = values.composed ? 'composed' : 'generated';
const script = fileURLToPath(new URL('measure.mjs', import.meta.url));

function measure(title, size) {
  const args = ['--expose-gc', script, title, compile, String(Math.round(size))];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

console.log(
  `Node ${process.versions.node}, ${cpus()[0]?.model}, ${compile}; the best of three runs\n`,
);
console.log('| Case | 10x size | 1x ms | 10x ms | Time ratio | 1x peak MiB | 10x peak MiB |');
console.log('|---|--:|--:|--:|--:|--:|--:|');
for (const [title, [fullSize, unit]] of Object.entries(CASES)) {
  const size = values.smoke && unit !== 'levels' ? fullSize / 20 : fullSize;
  const both = [measure(title, size / 10), measure(title, size)];
  const cells = [
    title,
    unit === 'bytes' ? `${+(size / MiB).toFixed(1)} MiB` : `${size} ${unit}`,
    ...both.map(({ milliseconds }) => milliseconds.toFixed(1)),
    (both[1].milliseconds / both[0].milliseconds).toFixed(1),
    ...both.map(({ peakBytes }) => Math.round(peakBytes / MiB)),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
