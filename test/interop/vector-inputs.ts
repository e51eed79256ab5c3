import { readingCorners } from './corners/reading';
import { misread, normalized, refused, rescued, stricter } from './corners/writing';
import { examples } from './examples';
import { notate } from './notation';
import type { Reference } from './reference';
import type { Vector, VectorFile } from './vectors';

interface VectorInput extends Pick<Vector, 'name' | 'input'> {
  ask(current: Reference, old: Reference): Promise<Omit<Vector, 'name' | 'input'>>;
}

/** What each file of vectors is made from. */
export const vectorInputs: Record<VectorFile, VectorInput[]> = {
  examples: examples.map(({ name, twin, value }) => ({
    name,
    input: notate(value),
    async ask(current, old) {
      const { bytes, error } = await current.write(twin, value);
      const v2 = twin.needsV3 ? bytes : (await old.write(twin, value)).bytes;
      return { bytes, error, v2: v2 === bytes ? undefined : v2 };
    },
  })),

  writing: [...normalized, ...refused, ...stricter, ...rescued, ...misread].map(
    ({ name, twin, value }) => ({
      name,
      input: notate(value()),
      ask: (current) => current.write(twin, value()),
    }),
  ),

  reading: readingCorners.map(({ name, twin, input, into }) => ({
    name,
    input: into ? [notate(into()), input] : input,
    ask: async (current) =>
      into ? current.merge(twin, into(), input) : (await current.read(twin, [input]))[0],
  })),
};

export async function recordVectors(file: VectorFile, current: Reference, old: Reference) {
  const vectors: Vector[] = [];
  for (const { name, input, ask } of vectorInputs[file]) {
    vectors.push({ name, input, ...(await ask(current, old)) });
  }
  return vectors;
}
