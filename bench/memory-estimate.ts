// Compares the estimate behind `maxMemory` with the memory that a read really keeps.
import { printShapes } from './costly-shapes';

const COUNT = 40_000;

function memoryInUse() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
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

printShapes("Bytes for each part, and the estimate's multiple of that", COUNT, (input) => {
  kept(input);
  const bytes = kept(input);
  return `${(bytes / COUNT).toFixed(0)} x ${(estimate(input, bytes) / bytes).toFixed(2)}`;
});
