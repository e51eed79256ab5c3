// npm run bench:memory:cap -- [PATTERN]. Reads far too much of each costly shape, with the default
// limits and a small heap.
import { createModelIn, MODES } from '../../test/support/back-ends';
import { costlyShapes } from '../../test/support/costly-shapes';

const INPUT_SIZE = 250e6;

function outcomeOf(mode, name: string) {
  const model = createModelIn(mode);
  const [written, value, type = written] = costlyShapes(model, 5000)[name]();
  const bytes = model.for(written).serialize(value);
  // Messages that follow each other merge, so their lists add up.
  const input = Buffer.alloc(INPUT_SIZE - (INPUT_SIZE % bytes.length), bytes);
  const start = performance.now();
  let outcome = 'read';
  try {
    model.deserialize(type, input);
  } catch (error) {
    outcome = error.code;
  }
  return `${outcome} ${((performance.now() - start) / 1000).toFixed(1)} s`;
}

console.log(`How a read of ${INPUT_SIZE / 1e6} MB ends: ${MODES.join(', ')}`);
const pattern = new RegExp(process.argv[2] ?? '');
for (const name of Object.keys(costlyShapes(undefined, 0)).filter((each) => pattern.test(each))) {
  console.log(name.padEnd(26) + MODES.map((mode) => outcomeOf(mode, name).padStart(22)).join(''));
}
