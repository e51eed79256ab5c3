// SEED=2 RUNS=100000 npx jest test/text/fuzz
import fc from 'fast-check';
import { DeserializeError } from 'protocontract';
import { fromText, toText } from 'protocontract/text';
import { Base, instances, PAIRS } from '../fuzz/contracts';
import { mutate } from '../fuzz/mutate';
import { toHex } from '../support/bytes';
import { seededRandom } from '../support/random';

const seed = Number(process.env.SEED ?? 1);
const runs = Number(process.env.RUNS ?? 1000);

const PIECES = [
  ...'{}<>[]:;,-."\'\\#/0189xefu \n\0é\ud800',
  ...['inf', 'nan', 'true', '0x', '1e999', '\\U', '\\377', '99999999999999999999', '77: 1', ''],
];

describe.each(Object.entries(PAIRS))(`seed ${seed}, models %s`, (name, [, model]) => {
  const random = seededRandom(seed);
  const [, writer] = name === 'limited' ? PAIRS['protobuf-net'] : [model, model];
  const values = fc.sample(instances, { seed, numRuns: 100 });

  /** Undefined for a clear refusal. */
  function attempt(read: () => Base, pattern: RegExp) {
    try {
      return read();
    } catch (error) {
      if (error instanceof DeserializeError && pattern.test(error.message)) return undefined;
      throw error;
    }
  }

  function expectToSurviveText(value: Base) {
    const text = toText(Base, value, { model: writer });
    const copy = fromText(Base, text, { model: writer });
    expect(toText(Base, copy, { model: writer })).toBe(text);
    return copy;
  }

  test('changed text gives a value that survives text, or an error with its place', () => {
    const texts = values.map((value) => toText(Base, value, { model: writer }));
    let accepted = 0;
    for (let run = 0; run < runs; run++) {
      let text = texts[random(texts.length)];
      for (let edits = random(3); edits >= 0; edits--) {
        const at = random(text.length);
        const from = random(text.length);
        const piece = random(4) ? PIECES[random(PIECES.length)] : text.substr(from, random(60));
        text = text.slice(0, at) + piece + text.slice(at + random(3));
      }
      const value = attempt(() => fromText(Base, text, { model }), /\(line \d+, column \d+\)$/);
      if (!value) continue;
      accepted++;
      // Writing adds required members, so the first trip may change the text.
      expectToSurviveText(writer.deepClone(value));
    }
    expect(accepted).toBeGreaterThan(runs / 100);
    expect(accepted).toBeLessThan(runs / 2);
  });

  if (name !== 'standard') return;
  test('the unknown fields of changed bytes survive text', () => {
    const corpus = values.map((value) => model.serialize(value));
    let withUnknown = 0;
    for (let run = 0; run < runs; run++) {
      const read = attempt(() => model.deserialize(Base, mutate(corpus, random)), /./);
      if (!read) continue;
      const value = model.deepClone(read);
      const copy = expectToSurviveText(value);
      const [before, after] = [value, copy].map((each) => model.serialize(each));
      // A varint that was longer than it need be comes back short.
      if (after.length >= before.length) expect(toHex(after)).toBe(toHex(before));
      if (/^\s*\d/m.test(toText(Base, value, { model }))) withUnknown++;
    }
    expect(withUnknown).toBeGreaterThan(runs / 100);
  });
});
