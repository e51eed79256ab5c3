// Reads far too much of each costly shape with the default limits. Run it under a heap cap.
import { createModelIn, MODES } from '../test/support/back-ends';
import { costlyShapes } from '../test/support/costly-shapes';

const INPUT_SIZE = 250e6;

console.log(`How a read of ${INPUT_SIZE / 1e6} MB ends: ${MODES.join(', ')}`);
const filter = new RegExp(process.argv[2] ?? '');
for (const name of Object.keys(costlyShapes(undefined, 0)).filter((each) => filter.test(each))) {
  const cells = MODES.map((mode) => {
    const model = createModelIn(mode);
    const [written, value, type = written] = costlyShapes(model, 5000)[name]();
    // Messages that follow each other merge, so their lists add up.
    const part = model.for(written).serialize(value);
    const input = Buffer.alloc(INPUT_SIZE - (INPUT_SIZE % part.length), part);
    const start = performance.now();
    let outcome = 'read';
    try {
      model.deserialize(type, input);
    } catch (error) {
      outcome = error.code;
    }
    return `${outcome} ${((performance.now() - start) / 1000).toFixed(1)} s`;
  });
  console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(22)).join(''));
}
