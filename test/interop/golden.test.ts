import { DeserializeError, SerializeError } from 'protocontract';
import { readingCorners } from './corners/reading';
import { misread, normalized, refused, rescued, stricter } from './corners/writing';
import { examples } from './examples';
import { notate } from './notation';
import { backEnds, serializerFor } from './serializers';
import { plain } from './twins/holders';
import { double } from './twins/scalars';
import { vectorInputs } from './vector-inputs';
import { loadVectors, vectorFiles, vectorFinder } from './vectors';

const example = vectorFinder('examples');
const writing = vectorFinder('writing');
const reading = vectorFinder('reading');

test.each(vectorFiles)('%s.jsonl has the current inputs (or: npm run vectors)', (file) => {
  const question = ({ name, input }: { name: string; input: unknown }) => ({ name, input });
  const vectors = loadVectors(file);
  expect(vectors.map(question)).toEqual(vectorInputs[file].map(question));
  expect(vectors.filter(({ name }, i) => vectors.findIndex((v) => v.name === name) < i)).toEqual(
    [],
  );
});

describe.each(backEnds)('%s', (compile) => {
  test.each(examples)('$name', ({ name, twin, value }) => {
    const { bytes, v2 } = example(name);
    const ours = serializerFor(twin, compile);
    expect(ours.write(value)).toBe(bytes);
    expect(ours.readNotation(bytes!)).toEqual(notate(value));
    if (v2 !== undefined) expect(ours.readNotation(v2)).toEqual(notate(value));
  });

  test.each(normalized)('normalizes $name', ({ name, twin, value, readsAs }) => {
    const ours = serializerFor(twin, compile);
    expect(ours.write(value())).toBe(writing(name).bytes);
    expect(ours.readNotation(writing(name).bytes!)).toEqual(notate(readsAs));
  });

  test.each(refused)('refuses $name', ({ name, twin, value }) => {
    expect(writing(name).error).toBeDefined();
    expect(() => serializerFor(twin, compile).write(value())).toThrow(SerializeError);
  });

  test.each(stricter)('refuses $name, unlike protobuf-net', ({ name, twin, value }) => {
    expect(writing(name).bytes).toBeDefined();
    expect(() => serializerFor(twin, compile).write(value())).toThrow(SerializeError);
  });

  test.each(rescued)('keeps $name, with other bytes', ({ name, twin, value }) => {
    const ours = serializerFor(twin, compile);
    const bytes = ours.write(value());
    expect(bytes).not.toBe(writing(name).bytes);
    expect(ours.readNotation(bytes)).toEqual(notate(value()));
  });

  test.each(misread)('keeps $name, with the same bytes', ({ name, twin, value }) => {
    const ours = serializerFor(twin, compile);
    expect(ours.write(value())).toBe(writing(name).bytes);
    expect(ours.readNotation(writing(name).bytes!)).toEqual(notate(value()));
  });

  test("points to 'int32' when a C# int arrives at a double", () => {
    const { bytes } = example('Plain<int>: 1');
    expect(() => serializerFor(plain(double), compile).read(bytes!)).toThrow(/'int32'/);
  });

  test.each(readingCorners)('reads $name', ({ name, twin, input, into, ours: deliberate }) => {
    const { bytes: rewritten } = reading(name);
    const ours = serializerFor(twin, compile);
    const read = () => (into ? ours.merge(into(), input) : ours.read(input));

    if (deliberate === 'refused') {
      expect(rewritten).toBeDefined();
      expect(read).toThrow(DeserializeError);
    } else if (deliberate) {
      expect(notate(read())).toEqual(notate(deliberate.value));
      expect(ours.write(read())).not.toBe(rewritten);
    } else if (rewritten === undefined) {
      expect(read).toThrow(DeserializeError);
    } else {
      expect(ours.write(read())).toBe(rewritten);
      expect(notate(read())).toEqual(ours.readNotation(rewritten));
    }
  });
});
