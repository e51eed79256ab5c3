export function median(numbers) {
  const sorted = [...numbers].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/** How many times faster `ours` is than `theirs`: the median of the rounds' ratios. */
export const speedUp = (ours, theirs) => median(ours.map((time, round) => theirs[round] / time));
