import fc from 'fast-check';
import { DeserializeError, PrefixStyle } from 'protocontract';
import { chunksOf, collect } from '../support/streams';
import { Base, instances, PAIRS } from './contracts';
import { fuzz } from './fuzz';

const seeded = { seed: 1, numRuns: 300 };

/** What was set must come back; members that were not set read as their absent values. */
function expectToHold(actual, expected) {
  if (expected instanceof Base) {
    expect(actual.constructor).toBe(expected.constructor);
    for (const [key, value] of Object.entries(expected)) expectToHold(actual[key], value);
  } else if (Array.isArray(expected) || expected instanceof Map) {
    const [actualItems, expectedItems] = [[...actual], [...expected]];
    expect(actualItems).toHaveLength(expectedItems.length);
    expectedItems.forEach((item, index) => expectToHold(actualItems[index], item));
  } else {
    expect(actual).toEqual(expected);
  }
}

test.each(['protobuf-net', 'standard'] as const)(
  'what goes in comes out, with the same bytes from both back ends (%s)',
  (name) => {
    const property = fc.property(instances, (value) => {
      const [generated, composed] = PAIRS[name].map((model) => model.serialize(value));
      expect(generated.toString('hex')).toBe(composed.toString('hex'));
      for (const model of PAIRS[name]) expectToHold(model.deserialize(Base, generated), value);
    });
    fc.assert(property, seeded);
  },
);

test('mutated messages give a value or a DeserializeError, the same from both back ends', () => {
  expect(Object.keys(fuzz(1, 1000)).sort()).toEqual([
    'INVALID_UTF8',
    'INVALID_VALUE',
    'MALFORMED',
    'MAX_DEPTH',
    'MAX_ELEMENTS',
    'TRUNCATED',
    'UNEXPECTED_SUBTYPE',
    'WRONG_WIRE_TYPE',
    'value',
  ]);
});

test('any bytes in any chunks read as deserializeItems reads them whole', async () => {
  const reader = PAIRS['protobuf-net'][0].for(['int32']);
  const outcomeOf = async (items) => {
    const values: unknown[] = [];
    try {
      for await (const value of items) values.push(value);
    } catch (error) {
      expect(error).toBeInstanceOf(DeserializeError);
      values.push((error as Error).message);
    }
    return values;
  };
  const inputs = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 2, 8, 8, 10, 18, 128, 255), {
    size: 'medium',
  });
  const styles = fc.constantFrom(...Object.values(PrefixStyle));
  const property = fc.asyncProperty(
    inputs,
    styles,
    fc.nat(2),
    fc.nat(6),
    async (input, style, field, size) => {
      const bytes = Buffer.from(input);
      expect(
        await outcomeOf(reader.deserializeStream(chunksOf(bytes, size + 1), style, field)),
      ).toEqual(await outcomeOf(reader.deserializeItems(bytes, style, field)));
    },
  );
  await fc.assert(property, { ...seeded, numRuns: 2000 });
});

test('records survive any bytes between them, in any chunks', async () => {
  const { serializeRecord, deserializeRecords } = PAIRS['protobuf-net'][0].for('string');
  const entries = fc.array(fc.tuple(fc.uint8Array(), fc.string()));
  const property = fc.asyncProperty(entries, fc.nat(40), async (parts, size) => {
    const log = Buffer.concat(parts.flatMap(([junk, text]) => [junk, serializeRecord(text)]));
    const lost: number[] = [];
    const items = deserializeRecords(chunksOf(log, size + 1), {
      onDamage: ({ length }) => lost.push(length),
    });
    expect(await collect(items)).toEqual(parts.map(([, text]) => text));
    expect(lost).toEqual(parts.map(([junk]) => junk.length).filter(Boolean));
  });
  await fc.assert(property, seeded);
});
