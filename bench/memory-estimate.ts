// Compares the estimate behind `maxMemory` with the memory that a read really keeps.
import { costlyShapes } from '../test/support/costly-shapes';
import { createModelIn, MODES } from '../test/support/back-ends';

const COUNT = 40_000;

function memoryInUse() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function prepare(mode, name) {
  const model = createModelIn(mode);
  const [written, value, type = written] = costlyShapes(model, COUNT)[name]();
  return { model, type, bytes: model.for(written).serialize(value) };
}

function kept({ model, type, bytes }) {
  const before = memoryInUse();
  const held = [model.deserialize(type, bytes)];
  return (memoryInUse() - before) * held.length;
}

/** The lowest limit that lets the read pass, within a fiftieth. */
function estimate({ model, type, bytes }, near: number) {
  let [low, high] = [near / 8, near * 8];
  while (high > low * 1.02) {
    const middle = Math.round(Math.sqrt(low * high));
    try {
      model.configure({ maxMemory: middle }).deserialize(type, bytes);
      high = middle;
    } catch (error) {
      if (error.code !== 'MAX_MEMORY') throw error;
      low = middle;
    }
  }
  return high;
}

console.log(`Bytes for each part, and the estimate's multiple of that: ${MODES.join(', ')}`);
const filter = new RegExp(process.argv[2] ?? '');
for (const name of Object.keys(costlyShapes(undefined, 0)).filter((each) => filter.test(each))) {
  const cells = MODES.map((mode) => {
    const input = prepare(mode, name);
    kept(input);
    const bytes = kept(input);
    return `${(bytes / COUNT).toFixed(0)} x ${(estimate(input, bytes) / bytes).toFixed(2)}`;
  });
  console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(14)).join(''));
}
