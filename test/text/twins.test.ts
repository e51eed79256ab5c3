// Every kind of member, through text and back, and against buf working from getProto's schema.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { PrefixStyle, RuntimeTypeModel } from 'protocontract';
import { getProto } from 'protocontract/schema';
import { fromText, toText } from 'protocontract/text';
import { twins } from '../interop/twins';
import { nameOf } from '../interop/twins/twin';
import { buf } from '../support/buf';
import { toHex } from '../support/bytes';
import { ROOT } from '../support/root';

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 3);

const cases = twins
  .filter((twin) => !twin.prefix)
  .map((twin) => ({
    name: nameOf(twin),
    type: twin.type,
    model: RuntimeTypeModel.create({ ...twin.model, compile: 'composed' }),
    values: [...Object.values(twin.examples), ...fc.sample(twin.arbitrary, { seed, numRuns })],
  }));

test.each(cases)('$name comes back from text as from bytes', ({ type, model, values }) => {
  const { serialize, deserialize } = model.for(type);
  for (const value of values) {
    const copy = fromText(type, toText(type, value, { model }), { model });
    const expected = deserialize(serialize(value));
    expect(copy).toEqual(expected);
    expect(toHex(serialize(copy))).toBe(toHex(serialize(expected)));
  }
});

const folder = mkdtempSync(join(tmpdir(), 'text-'));
afterAll(() => rmSync(folder, { recursive: true }));

function convert(input: string | Uint8Array, from: string, to: string) {
  const [source, target] = [join(folder, `in.${from}`), join(folder, `out.${to}`)];
  writeFileSync(source, input);
  buf(['convert', folder, '--type', 'All', '--from', source, '--to', target]);
  return readFileSync(target);
}

test('buf reads our text, and we read its, as the same messages', () => {
  cpSync(join(ROOT, 'proto'), folder, { recursive: true });
  // One message holds all the others, so that buf runs three times in all.
  let imports = '';
  let fields = '';
  const samples = cases.flatMap(({ values, ...each }, index) => {
    const number = index + 1;
    const options = { model: each.model, package: `p${number}`, syntax: 'edition2023' } as const;
    const schema = getProto([each.type], options);
    const root = /^message (\w+)/m.exec(schema)?.[1];
    // The schema of an enum is the enum alone.
    if (!root) return [];
    writeFileSync(join(folder, `p${number}.proto`), schema);
    imports += `import "p${number}.proto";`;
    fields += `repeated p${number}.${root} case${number} = ${number};`;
    return values.map((value) => ({ ...each, value, number }));
  });
  writeFileSync(join(folder, 'all.proto'), `syntax = "proto3";${imports} message All {${fields}}`);

  const ourBytes = samples.map(({ type, model, value, number }) =>
    model.for(type).serializeWithLengthPrefix(value, PrefixStyle.Base128, number),
  );
  const ourText = samples.map(
    ({ type, model, value, number }) => `case${number} {\n${toText(type, value, { model })}}\n`,
  );
  const theirText = `${convert(Buffer.concat(ourBytes), 'binpb', 'txtpb')}`;
  const theirBytes = convert(theirText, 'txtpb', 'binpb');
  expect(convert(ourText.join(''), 'txtpb', 'binpb').equals(theirBytes)).toBe(true);

  const bodies = theirText.split(/\}?\s*\bcase\d+:\s*\{|\}\s*$/).slice(1, -1);
  expect(bodies).toHaveLength(samples.length);
  expect(samples.length).toBeGreaterThan(1000);
  let rest = theirBytes;
  samples.forEach(({ name, type, model, number }, index) => {
    const read = model.deserializeWithLengthPrefix(type, rest, PrefixStyle.Base128, number);
    rest = rest.subarray(read.bytesRead);
    expect([name, fromText(type, bodies[index], { model })]).toEqual([name, read.value]);
  });
});
