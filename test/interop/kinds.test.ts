import { readFileSync } from 'node:fs';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { KINDS_FILE, rewritten, values } from './kinds';
import { toHex } from './notation';

const vectors = JSON.parse(readFileSync(KINDS_FILE, 'utf8'));

test('kinds.json has the current cases (or: npm run vectors)', () => {
  expect(Object.keys(vectors)).toEqual(Object.keys({ ...values, ...rewritten }));
});

describeBackEnds("protobuf-net's bytes", (createModel) => {
  // One model for all, so that a record stands at two levels in it.
  const shared = createModel();

  test.each(Object.entries(values))('for %s', (name, { type, value, model }) => {
    const { serialize, deserialize } = (model ? createModel(model) : shared).for(type);
    expect(toHex(serialize(value))).toBe(vectors[name]);
    expect(deserialize(fromHex(vectors[name]))).toEqual(value);
  });

  test.each(Object.entries(rewritten))('after reading %s', (name, { type, input }) => {
    const read = shared.deserialize(type, fromHex(input ?? vectors[name]));
    expect(toHex(shared.serialize(read))).toBe(vectors[name]);
  });
});
