import { createModelIn, MODES } from '../test/support/back-ends';
import { costlyShapes } from '../test/support/costly-shapes';

/**
 * Prints a row for each costly shape that the command's argument matches, and a cell for each mode.
 * `cellOf` gets a model, and the bytes of `count` parts of the shape with the type to read them as.
 */
export function printShapes(title: string, count: number, cellOf: (input) => string): void {
  console.log(`${title}: ${MODES.join(', ')}`);
  const filter = new RegExp(process.argv[2] ?? '');
  for (const name of Object.keys(costlyShapes(undefined, 0)).filter((each) => filter.test(each))) {
    const cells = MODES.map((mode) => cellOf(prepare(mode, name, count)));
    console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(22)).join(''));
  }
}

function prepare(mode, name, count) {
  const model = createModelIn(mode);
  const [written, value, type = written] = costlyShapes(model, count)[name]();
  return { model, type, bytes: model.for(written).serialize(value) };
}
