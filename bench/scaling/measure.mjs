// Measures one case at one size. It has a process to itself, so that the peak memory is its own.
import { peakBytes, usedBytes } from './memory.mjs';
import { CASES, COSTLY_CASES } from './cases.mjs';

const [title, compile, size] = process.argv.slice(2);
const work = { ...CASES, ...COSTLY_CASES }[title][2](compile, Number(size));

const kept = {};
async function runOnce() {
  kept.result = undefined;
  const before = usedBytes();
  const start = performance.now();
  kept.result = await work();
  return { milliseconds: performance.now() - start, heldBytes: usedBytes() - before };
}

const runs = [await runOnce(), await runOnce(), await runOnce()];
const milliseconds = Math.min(...runs.map((run) => run.milliseconds));
console.log(JSON.stringify({ milliseconds, heldBytes: runs[0].heldBytes, peakBytes: peakBytes() }));
