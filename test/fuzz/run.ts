// npm run fuzz -- [ROUNDS] [FIRST_SEED]. A failure prints its seed and its input.
import { fuzz } from './fuzz';

const INPUTS_PER_ROUND = 5000;
const [rounds = 20, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const totals: Record<string, number> = {};

for (let seed = firstSeed; seed < firstSeed + rounds; seed++) {
  // Printed first, so that a hang can be repeated too.
  console.log(`seed ${seed}`);
  for (const [outcome, count] of Object.entries(fuzz(seed, INPUTS_PER_ROUND))) {
    totals[outcome] = (totals[outcome] ?? 0) + count;
  }
}
console.log(`${rounds * INPUTS_PER_ROUND} inputs, no failure. Outcomes:`, totals);
