// npm run bench:scaling -- [--composed] [--smoke] [--only PATTERN]
//
// Runs each case at one size and at ten times that. Linear time gives a ratio near 10, and
// quadratic time one near 100. --smoke divides the sizes by 20. --only picks cases by title.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { print } from '../print.mjs';
import { table } from '../speed/report.mjs';
import { CASES, COSTLY_CASES, MiB } from './cases.mjs';

const flag = { type: 'boolean' };
const { values: options } = parseArgs({
  options: { composed: flag, smoke: flag, only: { type: 'string' } },
});
const compile = options.composed ? 'composed' : 'generated';
const wanted = new RegExp(options.only ?? '');
const SMALL_HEAP = '--max-old-space-size=256';

/** A case's figures, or undefined if it does not fit in the small heap. */
function measure(title, size, flags = []) {
  const path = fileURLToPath(new URL('measure.mjs', import.meta.url));
  const args = [title, compile, String(Math.round(size))];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--expose-gc', ...flags, path, ...args],
    { encoding: 'utf8' },
  );
  if (flags.includes(SMALL_HEAP) && stderr.includes('heap out of memory')) return undefined;
  if (status !== 0) throw new Error(`measure.mjs ${args.join(' ')} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

function sizeText(size, unit) {
  if (unit !== 'bytes') return `${size.toLocaleString('en')} ${unit}`;
  return size % 1000 === 0 && size % MiB !== 0
    ? `${size / 1e6} MB`
    : `${+(size / MiB).toFixed(1)} MiB`;
}

function scalingTable(cases, moreHeadings, moreCells) {
  const rows = Object.entries(cases)
    .filter(([title]) => wanted.test(title))
    .map(([title, [fullSize, unit]]) => {
      const size = options.smoke && unit !== 'levels' ? fullSize / 20 : fullSize;
      const both = [measure(title, size / 10), measure(title, size)];
      return [
        title,
        sizeText(size, unit),
        ...both.map(({ milliseconds }) => milliseconds.toFixed(1)),
        (both[1].milliseconds / both[0].milliseconds).toFixed(1),
        ...moreCells(both, title, size),
      ];
    });
  const headings = ['Case', '10x size', '1x ms', '10x ms', 'Time ratio', ...moreHeadings];
  return rows.length > 0 && table(headings, rows);
}

function costCells(both, title, size) {
  const inSmallHeap = measure(title, size, [SMALL_HEAP]);
  if (!inSmallHeap) process.exitCode = 1;
  return [
    ...both.map(({ heldBytes }) => (Math.max(heldBytes, 0) / 1e6).toFixed(1)),
    inSmallHeap?.milliseconds.toFixed(1) ?? 'out of memory',
  ];
}

const scaling = [
  `Node ${process.versions.node} on ${cpus()[0]?.model}, ${compile}; the best of three runs.`,
  scalingTable(CASES, ['1x peak MiB', '10x peak MiB'], (both) =>
    both.map(({ peakBytes }) => Math.round(peakBytes / MiB)),
  ),
  scalingTable(
    COSTLY_CASES,
    ['1x held MB', '10x held MB', '10x ms in a heap of 256 MB'],
    costCells,
  ),
]
  .filter(Boolean)
  .join('\n\n');
await print(scaling);
