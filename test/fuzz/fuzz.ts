import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { DeserializeError, mapOf, type TypeExpression, type TypeModel } from 'protocontract';
import { seededRandom } from '../support/random';
import { Base, instances, Middle, PAIRS } from './contracts';
import { mutate } from './mutate';

function outcomeOf(read: () => unknown): { value?: unknown; code?: string } {
  try {
    return { value: read() };
  } catch (error) {
    if (!(error instanceof DeserializeError)) throw error;
    return { ...error, message: error.message } as { code: string };
  }
}

const OTHER_ROOTS: TypeExpression[] = [Middle, [Base], 'object', 'decimal', mapOf('int32', Base)];

interface Input {
  bytes: Buffer;
  root: TypeExpression;
  mergeInto?: Buffer;
}

/** Returns the error code, or 'value'. Throws if the input breaks a promise. */
function check(pair: TypeModel[], { bytes, root, mergeInto }: Input, isLimited: boolean): string {
  const serializers = pair.map((model) => model.for(root));
  const [generated, composed, precompiled] = serializers.map(({ deserialize, merge }) =>
    outcomeOf(() =>
      mergeInto && !isLimited ? merge(deserialize(mergeInto), bytes) : deserialize(bytes),
    ),
  );
  assert.deepEqual(generated, composed);
  assert.deepEqual(precompiled, composed);
  if (generated.code) {
    const { offset } = generated as DeserializeError;
    assert.ok(offset >= 0 && offset <= bytes.length);
    return generated.code;
  }
  // Writing adds required members, which may pass the limits.
  if (isLimited) return 'value';
  // What was read can be written, and reads back as the same bytes.
  const [{ serialize, deserialize }, other, printed] = serializers;
  const written = serialize(generated.value);
  assert.deepEqual(written, other.serialize(composed.value));
  assert.deepEqual(written, printed.serialize(precompiled.value));
  assert.deepEqual(serialize(deserialize(written)), written);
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
    const root = OTHER_ROOTS[random(OTHER_ROOTS.length * 5)] ?? Base;
    const mergeInto = root === Base && !random(4) ? corpus[random(corpus.length)] : undefined;
    for (const [name, pair] of Object.entries(PAIRS)) {
      try {
        const outcome = check(pair, { bytes, root, mergeInto }, name === 'limited');
        counts[outcome] = (counts[outcome] ?? 0) + 1;
      } catch (cause) {
        const into = mergeInto ? ` merged into ${mergeInto.toString('hex')}` : '';
        throw new Error(
          `Seed ${seed}, models "${name}", root ${inspect(root)}, input ${bytes.toString('hex')}${into}`,
          {
            cause,
          },
        );
      }
    }
  }
  assert.deepEqual(prototypeKeys(), keys);
  return counts;
}
