// Measures one case at one size. It has a process to itself, so that the peak memory is its own.
import { CASES } from './cases.mjs';

const [title, compile, size] = process.argv.slice(2);
const work = CASES[title][2](compile, Number(size));

let milliseconds = Infinity;
for (let run = 0; run < 3; run++) {
  globalThis.gc();
  const start = performance.now();
  await work();
  milliseconds = Math.min(milliseconds, performance.now() - start);
}
console.log(JSON.stringify({ milliseconds, peakBytes: process.resourceUsage().maxRSS * 1024 }));
