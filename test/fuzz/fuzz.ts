import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DeserializeError, type TypeModel } from 'protocontract';
import { seededRandom } from '../support/random';
import { Base, instances, PAIRS } from './contracts';
import { mutate } from './mutate';

function outcomeOf(read: () => object): { value?: object; code?: string } {
  try {
    return { value: read() };
  } catch (error) {
    if (!(error instanceof DeserializeError)) throw error;
    return { ...error, message: error.message } as { code: string };
  }
}

/** Returns the error code, or 'value'. Throws if the input breaks a promise. */
function check(name: string, pair: TypeModel[], bytes: Buffer, mergeInto?: Uint8Array): string {
  const read = (model: TypeModel) =>
    mergeInto
      ? model.merge(model.deserialize(Base, mergeInto), bytes)
      : model.deserialize(Base, bytes);
  const [generated, composed] = pair.map((model) => outcomeOf(() => read(model)));
  assert.deepEqual(generated, composed);
  if (generated.code) {
    const { offset } = generated as DeserializeError;
    assert.ok(offset >= 0 && offset <= bytes.length);
    return generated.code;
  }
  // Writing adds required members, which may pass the limits.
  if (name === 'limited') return 'value';
  // What was read can be written, and reads back as the same bytes.
  const written = pair[0].serialize(generated.value!);
  assert.deepEqual(written, pair[1].serialize(composed.value!));
  assert.deepEqual(pair[0].serialize(pair[0].deserialize(Base, written)), written);
  return 'value';
}

const prototypeKeys = () =>
  [Object, Array, Map, Base].map((type) => Reflect.ownKeys(type.prototype));

/** Reads mutated messages with every pair of models, and counts the outcomes by code. */
export function fuzz(seed: number, runs: number) {
  const random = seededRandom(seed);
  const corpus = fc
    .sample(instances, { seed, numRuns: 200 })
    .map((value) => PAIRS['protobuf-net'][0].serialize(value));
  const keys = prototypeKeys();
  const counts: Record<string, number> = {};
  for (let run = 0; run < runs; run++) {
    const bytes = mutate(corpus, random);
    const base = random(5) ? undefined : corpus[random(corpus.length)];
    for (const [name, pair] of Object.entries(PAIRS)) {
      const mergeInto = name === 'limited' ? undefined : base;
      try {
        const outcome = check(name, pair, bytes, mergeInto);
        counts[outcome] = (counts[outcome] ?? 0) + 1;
      } catch (cause) {
        const into = mergeInto ? ` merged into ${Buffer.from(mergeInto).toString('hex')}` : '';
        throw new Error(`Seed ${seed}, models "${name}", input ${bytes.toString('hex')}${into}`, {
          cause,
        });
      }
    }
  }
  assert.deepEqual(prototypeKeys(), keys);
  return counts;
}
