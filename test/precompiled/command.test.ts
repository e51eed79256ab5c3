import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/root';

const TSX = ['--import', require.resolve('tsx')];
const env = { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') };

function node(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...TSX, ...args], {
    cwd,
    env,
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

const compile = (cwd: string, ...args: string[]) =>
  node(cwd, join(ROOT, 'src/cli/main.ts'), 'compile', ...args);

describe('examples/precompiled', () => {
  const folder = join(ROOT, 'examples/precompiled');

  test('has a current model.ts (or: npm run example:compile)', () => {
    expect(compile(folder, 'contracts.ts', '--out', 'model.ts', '--check')).toEqual({
      status: 0,
      output: 'model.ts is up to date.\n',
    });
  });

  test('runs', () => {
    expect(node(folder, 'main.ts').output).toBe(
      '8 7 18 12 82 5 10 3 115 105 116 10 3 82 101 120 26 0\nRex can sit\n',
    );
  });
});

describe('protocontract compile', () => {
  let folder: string;
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  const contract = (type: string) => `import { defineContract } from 'protocontract';
    export class Item { id = 0; }
    defineContract(Item).add(1, 'id', '${type}');`;

  beforeEach(() => {
    mkdirSync(join(ROOT, '.cache'), { recursive: true });
    folder = mkdtempSync(join(ROOT, '.cache/compile-'));
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  test('takes a service that imports the module, odd names, a model and options', () => {
    write(
      'contracts.ts',
      `import { RuntimeTypeModel } from 'protocontract';
      import { defineService, Empty, unary } from 'protocontract/service';
      import { model as precompiled } from './out/model.js';
      class Hidden { '*/\\n' = 0; }
      class Map { hidden?: Hidden; }
      export { Map as model, Map as default, Hidden as Größe };
      export const own = RuntimeTypeModel.create();
      own.add(Hidden).add(1, '*/\\n', 'int32');
      own.add(Map).add(1, 'hidden', Hidden);
      export const Shop = defineService('Shop', { 'find-all': unary(Empty, [Map]) }, { model: precompiled });`,
    );
    const flags = ['--model', 'own', '--no-implicit-zero-defaults'];
    expect(compile(folder, 'contracts.ts', '--out', 'out/model.ts', ...flags).status).toBe(0);
    expect(readFileSync(join(folder, 'out/model.ts'), 'utf8')).toContain('const GrößeSerializer');
    write(
      'main.ts',
      `import Map, { Shop } from './contracts.js';
      console.log(Shop.model.for([Map]).serialize([{ hidden: { '*/\\n': 0 } }]).join());`,
    );
    expect(node(folder, 'main.ts').output).toBe('10,4,10,2,8,0\n');
  });

  test('takes a typed array and a list of a reference as types, and calls no other export', () => {
    write(
      'item.ts',
      `${contract('int32')}
      export const Samples = Float32Array, Items = [() => Item], { parse } = JSON;
      export const hooks = [() => console.log('called')];`,
    );
    expect(compile(folder, 'item.ts', '--out', 'model.ts').output).toBe(
      'Wrote model.ts for 3 exported types.\n',
    );
    write(
      'main.ts',
      `import { Item } from './item.js';
      import { model } from './model.js';
      console.log(model.for([Item]).serialize([{ id: 1 }]).join());
      console.log(model.deserialize(Float32Array, Uint8Array.of(13, 0, 0, 128, 63)).join());`,
    );
    expect(node(folder, 'main.ts').output).toBe('10,2,8,1\n1\n');
  });

  // Only TypeScript can emit metadata, so that option chooses the compiler.
  test.each([
    ['esbuild', {}],
    ['TypeScript', { experimentalDecorators: true, emitDecoratorMetadata: true }],
  ])('with %s, each module knows its own place', (_, compilerOptions) => {
    mkdirSync(join(folder, 'a b'));
    write('tsconfig.json', JSON.stringify({ compilerOptions }));
    write('a b/data.json', '{}');
    write(
      'a b/meta.mts',
      `#!/usr/bin/env node
      import { createRequire } from 'node:module';
      import { dirname } from 'node:path';
      import { fileURLToPath } from 'node:url';
      const require = createRequire(import.meta.url);
      const __dirname = dirname(fileURLToPath(import.meta.url));
      const { filename } = import.meta;
      const data = fileURLToPath(import.meta.resolve('./data.json'));
      export default [__dirname, import.meta.dirname, filename, data, require.resolve('./data.json'), 'import.meta.url'];`,
    );
    const places = "[__dirname, __filename, require.resolve('./data.json')]";
    write('a b/names.ts', `export default ${places} as string[];`);
    write('a b/common.cjs', `module.exports = ${places};`);
    write(
      'item.ts',
      `import meta from './a b/meta.mjs';
      import names from './a b/names.js';
      import common from './a b/common.cjs';
      ${contract('int32')}
      console.log(JSON.stringify([meta, names, common, import.meta.filename]));`,
    );
    const inner = (name = '') => join(folder, 'a b', name);
    const data = inner('data.json');
    const { status, output } = compile(folder, 'item.ts', '--out', 'model.ts');
    expect([status, output.split('\n')[0]]).toEqual([
      0,
      JSON.stringify([
        [inner(), inner(), inner('meta.mts'), data, data, 'import.meta.url'],
        [inner(), inner('names.ts'), data],
        [inner(), inner('common.cjs'), data],
        join(folder, 'item.ts'),
      ]),
    ]);
  });

  test('follows a tsconfig.json in UTF-16', () => {
    const compilerOptions = { experimentalDecorators: true, paths: { '@/*': ['./*'] } };
    const config = `\ufeff${JSON.stringify({ compilerOptions })}`;
    writeFileSync(join(folder, 'tsconfig.json'), config, 'utf16le');
    write('item.ts', contract('int32'));
    // Only a legacy decorator may stand on a parameter.
    write('all.ts', "export * from '@/item'; class A { run(@(() => {}) _: 0) {} }");
    expect(compile(folder, 'all.ts', '--out', 'model.ts').output).toContain('for 1 exported type');
  });

  test('takes a pick as a type', () => {
    write(
      'item.ts',
      `import { defineContract, pick } from 'protocontract';
      class Item { id = 0; size = 0; }
      defineContract(Item).add(1, 'id', 'int32').add(2, 'size', 'int32');
      export const Size = pick(Item, { size: true });`,
    );
    expect(compile(folder, 'item.ts', '--out', 'model.ts').status).toBe(0);
    write(
      'main.ts',
      `import { Size } from './item.js';
      import { model } from './model.js';
      console.log(JSON.stringify(model.deserialize(Size, Uint8Array.of(8, 1, 16, 2))));`,
    );
    expect(node(folder, 'main.ts').output).toBe('{"size":2}\n');
  });

  test('imports an input that only declares a subtype', () => {
    write('item.ts', contract('int32'));
    write(
      'special.ts',
      `import { ProtoSubType } from 'protocontract';
      import { Item } from './item.js';
      ProtoSubType(10)(class Special extends Item {});`,
    );
    expect(compile(folder, 'item.ts', 'special.ts', '--out', 'model.ts').status).toBe(0);
    write(
      'main.ts',
      `import { ItemSerializer } from './model.js';
      console.log(ItemSerializer.deserialize(Uint8Array.of(82, 0)).constructor.name);`,
    );
    expect(node(folder, 'main.ts').output).toBe('Special\n');
  });

  test('--check fails for a stale module, and a failure leaves it as it was', () => {
    const args = ['item.ts', '--out', 'model.ts'];
    write('item.ts', contract('int32'));
    expect(compile(folder, ...args).status).toBe(0);
    const written = readFileSync(join(folder, 'model.ts'), 'utf8');
    write('item.ts', contract('sint32'));
    expect(compile(folder, ...args, '--check')).toEqual({
      status: 1,
      output: expect.stringContaining('out of date'),
    });
    write('item.ts', contract('uuid'));
    expect(compile(folder, ...args)).toEqual({
      status: 2,
      output: expect.stringMatching(/^protocontract: .*Item\.id.*'guid'\n$/),
    });
    expect(readFileSync(join(folder, 'model.ts'), 'utf8')).toBe(written);
  });

  test.each([
    ['item.ts --out item.ts', 'not written by this command'],
    ['none.ts --out model.ts', 'export no contract'],
    ['throws.ts --out model.ts', 'cannot load the inputs: broken'],
    ['item.ts --out model.ts --max-depth deep', 'maxDepth'],
    ['waits.ts --out model.ts', 'Move the contracts'],
    ['item.proto --out model.ts', 'Make classes first'],
  ])('refuses %s', (args, reason) => {
    write('item.ts', contract('int32'));
    write('waits.ts', 'await 1; export {};');
    write('item.proto', '');
    write('none.ts', 'export const name = "shop";');
    write('throws.ts', 'throw new Error("broken");');
    expect(compile(folder, ...args.split(' '))).toEqual({
      status: 2,
      output: expect.stringContaining(reason),
    });
  });
});
