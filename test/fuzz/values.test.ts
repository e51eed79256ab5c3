import fc from 'fast-check';
import { copyWith, create, equals, RuntimeTypeModel } from 'protocontract';
import { examples } from '../interop/examples';
import { instances, PAIRS } from './contracts';

const seeded = { seed: 1, numRuns: 100, endOnFailure: true };

describe.each(['protobuf-net', 'standard'] as const)('any instance (%s)', (dialect) => {
  const [model] = PAIRS[dialect];
  const options = { model };
  const written = (value: object) => model.serialize(value).toString('hex');

  test('equals its clone, and is written as its copies are', () => {
    const property = fc.property(instances, (value) => {
      expect(equals(value, model.deepClone(value), options)).toBe(true);
      expect(written(copyWith(value, {}, options))).toBe(written(value));
      const created = create(value.constructor as never, { ...value }, options);
      expect(equals(created, value, options)).toBe(true);
    });
    fc.assert(property, seeded);
  });

  test('differs from a copy with a change that is written', () => {
    const property = fc.property(instances, fc.nat(), (value, choice) => {
      const keys = Object.keys(value);
      fc.pre(keys.length > 0);
      const changed = copyWith(value, { [keys[choice % keys.length]]: undefined }, options);
      const [before, after] = [value, changed].map((each) => written(model.deepClone(each)));
      expect(equals(value, changed, options)).toBe(before === after);
    });
    fc.assert(property, seeded);
  });
});

test("each of protobuf-net's twins equals its clone and its copy", () => {
  const models = new Map<string, RuntimeTypeModel>();
  const unequal: string[] = [];
  let checked = 0;
  for (const { name, twin, value } of examples) {
    const key = JSON.stringify(twin.model);
    const model = models.get(key) ?? RuntimeTypeModel.create(twin.model);
    models.set(key, model);
    const { plan } = model.catalog.current().rootOf(twin.type);
    if (plan.kind !== 'message' || !(value instanceof plan.type)) continue;
    const others = [model.deepClone(value), copyWith(value, {}, { model })];
    if (!others.every((other) => equals(value, other, { model }))) unequal.push(name);
    checked++;
  }
  expect(unequal).toEqual([]);
  expect(checked).toBeGreaterThan(100);
});
