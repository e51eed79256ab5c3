// Reads far too much of each costly shape with the default limits. Run it under a heap cap.
import { printShapes } from './costly-shapes';

const INPUT_SIZE = 250e6;

printShapes(`How a read of ${INPUT_SIZE / 1e6} MB ends`, 5000, ({ model, type, bytes }) => {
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
});
