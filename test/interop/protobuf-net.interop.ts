import fc from 'fast-check';
import { misread, normalized, rescued, stricter } from './corners/writing';
import { expectExchange } from './exchange';
import { notate } from './notation';
import { type Reference, type Version, startReference } from './reference';
import { backEnds, serializerFor } from './serializers';
import { contracts, features } from './twins';
import { type Twin, nameOf } from './twins/twin';
import { newEvent, oldEvent } from './twins/versions';
import { recordVectors } from './vector-inputs';
import { loadVectors, vectorFiles } from './vectors';

const seed = Number(process.env.SEED ?? 1);
const references = {} as Record<Version, Reference>;

beforeAll(() => {
  references['3.4.40'] = startReference('3.4.40');
  references['2.4.4'] = startReference('2.4.4');
});

afterAll(() => Promise.all(Object.values(references).map((reference) => reference.stop())));

function forValues(twin: Twin, count: number, check: (value: unknown) => Promise<void>) {
  const examples = Object.values(twin.examples).map((value): [unknown] => [value]);
  return fc.assert(fc.asyncProperty(twin.arbitrary, check), {
    seed,
    examples,
    numRuns: examples.length + count,
  });
}

test.each(vectorFiles)('%s.jsonl is up to date (or: npm run vectors)', async (file) => {
  const recorded = await recordVectors(file, references['3.4.40'], references['2.4.4']);
  expect(loadVectors(file)).toEqual(recorded);
});

describe.each([
  { version: '3.4.40', perContract: 600, perFeature: 15 },
  { version: '2.4.4', perContract: 100, perFeature: 10 },
] as const)('protobuf-net $version', ({ version, perContract, perFeature }) => {
  const isCurrent = version === '3.4.40';
  const cases = [
    ...contracts.map((twin) => [nameOf(twin), perContract, twin] as const),
    ...features.map((twin) => [nameOf(twin), perFeature, twin] as const),
  ].filter(([, , twin]) => isCurrent || !twin.needsV3);

  test.each(cases)('exchanges %s: its examples and %i random values', (_, count, twin) =>
    forValues(twin, count, (value) =>
      expectExchange(references[version], twin, value, { sameBytes: isCurrent }),
    ),
  );
});

describe.each(backEnds)('%s', (compile) => {
  const ourBytes = (twin: Twin, value: unknown) => serializerFor(twin, compile).write(value);
  const describeInDotnet = async (twin: Twin, value: unknown) =>
    (await references['3.4.40'].write(twin, value)).value!;
  const readInDotnet = async (twin: Twin, bytes: string) =>
    (await references['3.4.40'].read(twin, [bytes]))[0];

  test.each(normalized)('protobuf-net also normalizes $name', async ({ twin, value, readsAs }) => {
    const read = await readInDotnet(twin, ourBytes(twin, value()));
    expect(read.value).toBe(await describeInDotnet(twin, readsAs));
  });

  test.each(rescued)('protobuf-net reads $name only from our bytes', async ({ twin, value }) => {
    const theirs = await references['3.4.40'].write(twin, value());
    expect((await readInDotnet(twin, ourBytes(twin, value()))).value).toBe(theirs.value);
    expect((await readInDotnet(twin, theirs.bytes!)).value).not.toBe(theirs.value);
  });

  test.each([...misread, ...stricter])('protobuf-net misreads $name', async ({ twin, value }) => {
    const theirs = await references['3.4.40'].write(twin, value());
    expect((await readInDotnet(twin, theirs.bytes!)).value).not.toBe(theirs.value);
  });

  test('an extensible reader passes newer fields through as protobuf-net does', () =>
    forValues(newEvent, 300, async (value) => {
      const newer = await references['3.4.40'].write(newEvent, value);
      const old = serializerFor(oldEvent, compile);
      const passed = old.write(old.read(newer.bytes!));

      expect(passed).toBe((await readInDotnet(oldEvent, newer.bytes!)).bytes);
      expect((await readInDotnet(newEvent, passed)).value).toBe(newer.value);
      expect(serializerFor(newEvent, compile).readNotation(passed)).toEqual(notate(value));
    }));
});
