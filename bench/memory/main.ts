// npm run bench:memory -- [SEEDS] [FIRST_SEED]. Compares the estimate behind `maxMemory` with the
// memory that a read really takes, on random contracts. It fails if an estimate is too low.
import { Budget } from '../../src/json/budget';
import { Reader } from '../../src/wire/reader';
import { usedBytes } from '../scaling/memory.mjs';
import { FORMS, inputsOf, JSON_FORMS, MAX_MEMORY } from './inputs';

const [seedCount = 100, firstSeed = 1] = process.argv.slice(2).map(Number);
const VALUES = 60_000;
// The heap moves by some hundred kilobytes by itself, as code is compiled and dropped.
const NOISE = 300_000;
const LEAST_BYTES = 1e6;
const LOWEST_RATIO = 0.9;

// The estimate is read off the readers and budgets that a read uses, so that one read tells it.
const counters = new Set<{ spent: number }>();
const { open } = Reader.prototype;
Reader.prototype.open = function (start, end, limits) {
  if (limits.maxMemory === MAX_MEMORY) counters.add(this);
  open.call(this, start, end, limits);
};
// A text that is small beside the limit would get a rougher estimate.
Budget.prototype.isSlight = function () {
  counters.add(this);
  return false;
};

/** It lets go of the readers, since that of the text format would keep its bytes alive. */
function takeEstimate() {
  const estimate = Math.max(...[...counters].map(({ spent }) => spent));
  counters.clear();
  return estimate;
}

let peak: number | undefined;
const atPeak = () => void (peak &&= usedBytes());

async function measure(read: () => unknown, isJson: boolean) {
  // The first read compiles, and learns what a constructor makes.
  await (async () => void (await read()))();
  counters.clear();
  const before = usedBytes();
  peak = isJson ? before : undefined;
  const held = [await read()];
  const estimate = takeEstimate();
  const bytes = ((peak ?? usedBytes()) - before) * held.length;
  peak = undefined;
  return { bytes, estimate };
}

const row = (name: string, cells: unknown[]) =>
  console.log(name.padEnd(8) + cells.map((cell) => `${cell}`.padStart(9)).join(''));

async function main() {
  console.log('The estimate as a multiple of the memory. A read of under 1 MB is left out.');
  row('Seed', FORMS);
  const ratios = FORMS.map((): number[] => []);
  for (let seed = firstSeed; seed < firstSeed + seedCount; seed++) {
    const { label, readers } = inputsOf(seed, VALUES, atPeak);
    const cells: string[] = [];
    for (const [index, form] of FORMS.entries()) {
      const { bytes, estimate } = await measure(readers[form](), JSON_FORMS.includes(form));
      if (bytes < LEAST_BYTES) {
        cells.push('-');
        continue;
      }
      ratios[index].push(estimate / bytes);
      const isLow = estimate + NOISE < bytes * LOWEST_RATIO;
      cells.push(`${isLow ? 'LOW ' : ''}${(estimate / bytes).toFixed(2)}`);
    }
    row(`${seed}`, cells);
    if (cells.some((cell) => cell.startsWith('LOW'))) process.exitCode = 1;
    if (seedCount === 1 || cells.some((cell) => cell.startsWith('LOW'))) console.log(label);
  }
  for (const each of ratios) each.sort((a, b) => a - b);
  for (const [name, share] of Object.entries({
    Lowest: 0,
    Median: 0.5,
    '9 in 10': 0.9,
    Highest: 1,
  })) {
    row(
      name,
      ratios.map((each) => each[Math.round(share * (each.length - 1))]?.toFixed(2) ?? '-'),
    );
  }
}

void main();
