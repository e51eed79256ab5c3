import { notate } from './notation';
import type { Reference } from './reference';
import { backEnds, dialects, serializerFor } from './serializers';
import type { Twin } from './twins/twin';

/** Expects each library to read the other's bytes as `value`, on both back ends, in both dialects. */
export async function expectExchange(
  reference: Reference,
  twin: Twin,
  value: unknown,
  { sameBytes }: { sameBytes: boolean },
) {
  const theirs = await reference.write(twin, value);
  expect(theirs.error).toBeUndefined();

  const notation = JSON.stringify(notate(value));
  const written = new Set<string>();
  for (const dialect of dialects) {
    for (const compile of backEnds) {
      const ours = serializerFor(twin, compile, dialect);
      // Only in .NET's dialect does a new Date of the last millisecond stand for MaxValue.
      const holdsMaxValue = dialect === 'standard' && notation.includes('9999-12-31T23:59:59.999Z');
      const bytes = ours.write(holdsMaxValue ? ours.read(theirs.bytes!) : value);
      written.add(bytes);
      if (sameBytes && dialect === 'protobuf-net') expect(bytes).toBe(theirs.bytes);
      expect(JSON.stringify(ours.readNotation(theirs.bytes!))).toBe(notation);
    }
  }

  for (const read of await reference.read(twin, [...written])) {
    expect(read.value ?? read.error).toBe(theirs.value);
  }
}
