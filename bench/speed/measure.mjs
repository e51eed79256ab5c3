import Benchmark from 'benchmark';

export function median(numbers) {
  const sorted = [...numbers].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/** Holds the last result, so that no work can be optimized away. */
const sink = { result: undefined };

export function warmUp(task, milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    for (let count = 0; count < 10; count++) sink.result = task();
  }
}

/** Seconds for one call. */
export function timeOf(task) {
  const options = { minTime: 0.02, maxTime: 0.05, minSamples: 4 };
  const benchmark = new Benchmark(() => (sink.result = task()), options).run();
  if (benchmark.error) throw benchmark.error;
  return benchmark.stats.mean;
}

/** Times every task once in each round, starting with another each time. Gives the times by name. */
export function interleave(tasks, rounds) {
  const names = Object.keys(tasks);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let step = 0; step < names.length; step++) {
      const name = names[(round + step) % names.length];
      times[name].push(timeOf(tasks[name]));
    }
  }
  return times;
}

/** How many times faster `ours` is than `theirs`: the median of the rounds' ratios. */
export const speedUp = (ours, theirs) => median(ours.map((time, round) => theirs[round] / time));
