import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { ProtoContract, RuntimeTypeModel } from 'protocontract';
import { fromJson, fromJsonString, toJson } from 'protocontract/json';
import { fromText, toText } from 'protocontract/text';
import { costlyShapes } from '../support/costly-shapes';
import { thrownBy } from '../support/errors';
import { ROOT } from '../support/root';

const COUNT = 500;

test.each(Object.keys(costlyShapes(undefined, 0)))('maxMemory counts %s', (name) => {
  const model = RuntimeTypeModel.create({ compile: 'composed' });
  const [written, given, type = written] = costlyShapes(model, COUNT)[name]();
  const value =
    type === written ? given : model.deserialize(type, model.for(written).serialize(given));
  const [json, text] = [toJson(type, value, { model }), toText(type, value, { model })];
  // No part takes less than its slot.
  model.configure({ maxMemory: COUNT * 8 });
  for (const read of [
    () => fromJson(type, json, { model }),
    () => fromText(type, text, { model }),
  ]) {
    expect(thrownBy(read)).toMatchObject({ name: 'DeserializeError', code: 'MAX_MEMORY' });
  }
});

test('the parse counts too, even of keys that are skipped', () => {
  const options = {
    model: RuntimeTypeModel.create({ maxMemory: 100_000 }),
    ignoreUnknownKeys: true,
  };
  @ProtoContract()
  class Nothing {}
  const textOf = (count: number) => `{"a":[${'{},'.repeat(count)}0]}`;
  expect(fromJsonString(Nothing, textOf(1000), options)).toBeInstanceOf(Nothing);
  expect(thrownBy(() => fromJsonString(Nothing, textOf(2000), options)).code).toBe('MAX_MEMORY');
  const spaces = Buffer.from(`{}${' '.repeat(100_000)}`);
  expect(thrownBy(() => fromJsonString(Nothing, spaces, options)).code).toBe('MAX_MEMORY');
});

test('under a cap on the heap, costly text is refused and the process goes on', () => {
  const contents = `
    import { defineContract, mapOf } from 'protocontract';
    import { fromJsonString, jsonValue } from 'protocontract/json';
    import { fromText } from 'protocontract/text';
    import { COSTLY_TEXTS } from './test/json/costly-texts';
    class Maps {}
    const contract = defineContract(Maps);
    for (let number = 1; number <= 30; number++) contract.add(number, 'm' + number, mapOf('int32', 'int32'));
    const costly = (name) => '[' + (COSTLY_TEXTS[name](5000) + ',').repeat(1000) + '0]';
    const reads = [
      ...['empty objects', 'nested lists', 'integer keys'].map((name) => () => fromJsonString(jsonValue, costly(name))),
      () => fromJsonString(['decimal'], costly('padded numbers')),
      () => fromJsonString([Maps], '[' + '{},'.repeat(1e5) + '{}]'),
      () => fromText([Maps], 'items {}'.repeat(1e5)),
    ];
    for (const read of reads) try { read(); } catch (error) { console.log(error.code); }`;
  const [{ text: input }] = buildSync({
    stdin: { contents, resolveDir: ROOT },
    tsconfig: `${ROOT}/tsconfig.json`,
    bundle: true,
    write: false,
  }).outputFiles;
  const flags = ['--max-old-space-size=96', '--max-semi-space-size=1'];
  expect(`${execFileSync(process.execPath, flags, { input })}`).toBe('MAX_MEMORY\n'.repeat(6));
});
