// What only a real heap can show. Each test runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { ROOT } from './support/root';

const bundle = (contents: string) =>
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    tsconfig: `${ROOT}/tsconfig.json`,
    bundle: true,
    write: false,
  }).outputFiles[0].text;

const run = (input: string, flags: string[], NODE_OPTIONS = '') =>
  `${execFileSync(process.execPath, flags, { input, env: { ...process.env, NODE_OPTIONS } })}`.trim();

describe('the heap that the default maxMemory is a share of', () => {
  const script = bundle(`import { heapSize } from './src/wire/limits';
    console.log(heapSize() / 2 ** 20 + '');`);

  test.each([
    [['--max-old-space-size=128'], ''],
    [['--max_old_space_size=128', '--max-semi-space-size=128'], '--max-old-space-size=300'],
    [[], '--max-old-space-size=300 --max-old-space-size=128'],
    [['--max-heap-size=224', '--max-semi-space-size=32'], ''],
  ])('leaves out the young generation, with %j and NODE_OPTIONS=%s', (flags, options) => {
    expect(run(script, flags, options)).toBe('128');
  });

  test("is a worker's own", () => {
    const resourceLimits = { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 96 };
    const worker = JSON.stringify([script, { eval: true, resourceLimits }]);
    expect(run(`new (require('worker_threads').Worker)(...${worker})`, [])).toBe('64');
  });
});

test('under a small heap, costly input is refused and the process goes on', () => {
  const script = bundle(`
    import { defineContract, enumOf, mapOf, Serializer } from 'protocontract';
    import { fromJsonString, jsonValue } from 'protocontract/json';
    import { fromText } from 'protocontract/text';
    class Maps {}
    const contract = defineContract(Maps);
    for (let number = 1; number <= 30; number++) contract.add(number, 'm' + number, mapOf('int32', 'int32'));
    class Open {}
    defineContract(Open, { extensible: true }).add(1, 'size', enumOf({ Small: 0 }));
    const list = (item, count) => '[' + (item + ',').repeat(count) + item + ']';
    const name = 'k_'.repeat(4e6);
    const reads = [
      () => fromJsonString(jsonValue, list('{}', 5e6)),
      () => fromJsonString(jsonValue, list('['.repeat(50) + ']'.repeat(50), 1e5)),
      () => fromJsonString(jsonValue, list('{"34":0}', 2e6)),
      () => fromJsonString(['decimal'], list('1.0', 5e6)),
      () => fromJsonString([Maps], list('{}', 1e5)),
      () => fromText([Maps], 'items {}'.repeat(1e5)),
      () => Serializer.deserialize(Open, Buffer.alloc(2e7, Buffer.from('10011801', 'hex'))),
      () => fromJsonString(Open, '{"' + name + '":1}'),
      () => fromJsonString(Open, '{"size":"' + name + '"}'),
      () => fromText(Open, name + ': 1'),
      () => fromText(Open, 'size: ' + name),
    ];
    for (const read of reads) try { read(); } catch (error) { console.log(error.code); }`);
  expect(run(script, ['--max-old-space-size=80']).split('\n')).toEqual([
    ...Array(7).fill('MAX_MEMORY'),
    ...Array(4).fill('INVALID_VALUE'),
  ]);
});

test('small unknown fields, and strings between skipped ones, take no more than is counted', () => {
  const script = bundle(`
    import { defineContract, RuntimeTypeModel } from 'protocontract';
    class Open {}
    defineContract(Open, { extensible: true });
    class Named {}
    defineContract(Named).add(1, 'name', 'string');
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const check = (type, hex, count) => {
      const item = Buffer.from(hex, 'hex');
      const input = Buffer.alloc(item.length * count, item);
      const before = used();
      globalThis.kept = RuntimeTypeModel.default.deserialize([type], input);
      const maxMemory = Math.round((used() - before) * 0.8);
      globalThis.kept = undefined;
      try { RuntimeTypeModel.create({ maxMemory }).deserialize([type], input); }
      catch (error) { console.log(error.code); }
    };
    check(Open, '0a7c' + '10011801'.repeat(31), 20000);
    check(Named, '0a8604' + '0a0d' + '61'.repeat(13) + '12f403' + '00'.repeat(500), 10000);`);
  expect(run(script, ['--expose-gc'])).toBe('MAX_MEMORY\nMAX_MEMORY');
});
