// `compile` in a project: its endings, --watch, and the flags for memory and constructors.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/root';

mkdirSync(join(ROOT, '.cache'), { recursive: true });
const folder = mkdtempSync(join(ROOT, '.cache/watch-'));
afterAll(() => rmSync(folder, { recursive: true }));

const COMMAND = ['--import', require.resolve('tsx'), join(ROOT, 'src/cli/main.ts'), 'compile'];
const options = {
  cwd: folder,
  env: { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') },
};
const read = (name: string) => readFileSync(join(folder, name), 'utf8');

/** As many editors save: a new file takes the place of the old. */
function save(name: string, text: string): void {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}~`, text);
  renameSync(`${path}~`, path);
}

const contract = (
  name: string,
  property: string,
) => `import { defineContract } from 'protocontract';
  export class ${name} { ${property} = 0; }
  defineContract(${name}).add(1, '${property}', 'int32');`;

const compilerOptions = {
  moduleResolution: 'bundler',
  noEmit: true,
  paths: { '@/*': ['./src/*'] },
};
save('package.json', '{}');
save('tsconfig.json', JSON.stringify({ files: [], references: [{ path: './tsconfig.app.json' }] }));
save('tsconfig.app.json', JSON.stringify({ compilerOptions, include: ['src'] }));

test('compiles again after each change, and outlives a broken input', async () => {
  save('src/all.ts', "export * from './item.js';");
  save('src/item.ts', contract('Item', 'first'));
  const child = spawn(
    process.execPath,
    [...COMMAND, 'src/all.ts', '--out', 'src/model.ts', '--watch'],
    options,
  );
  const exit = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  async function printed(text: string): Promise<void> {
    for (let tries = 0; !output.includes(text) && tries < 2000; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    expect(output).toContain(text);
  }
  const after = (change: () => void, text: string) => ((output = ''), change(), printed(text));
  try {
    await printed('Wrote');
    expect(read('src/model.ts')).toContain('from "./all";');

    await after(
      () => save('src/item.ts', `${contract('Item', 'second')} export * from '@/more/late';`),
      'cannot load the inputs',
    );
    expect(read('src/model.ts')).toContain('first');

    await after(() => save('src/more/late.ts', contract('Late', 'third')), 'for 2 exported types');
    expect(read('src/model.ts')).toMatch(/second[^]*third/);
  } finally {
    child.kill();
    await exit;
  }
}, 180_000);

test('refuses --watch with --check', () => {
  const args = [...COMMAND, 'a.ts', '--out', 'b.ts', '--watch', '--check'];
  expect(spawnSync(process.execPath, args, { ...options, encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not both'),
  });
});

test('--max-memory and --pure-constructor reach the module', () => {
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, { ...options, encoding: 'utf8' });
  save(
    'flags/item.ts',
    `import { defineContract } from 'protocontract';
    export let constructed = 0;
    export class Item { items: Item[] = []; constructor() { constructed++; } }
    defineContract(Item).add(1, 'items', [Item]);`,
  );
  save(
    'flags/main.ts',
    `import { constructed } from './item';
    import { ItemSerializer } from './model';
    const bytesOf = (length) => ItemSerializer.serialize({ items: Array(length).fill({ items: [] }) });
    console.log(ItemSerializer.deserialize(bytesOf(100)).items.length, constructed < 100);
    try { ItemSerializer.deserialize(bytesOf(10_000)); } catch (error) { console.log(error.message); }`,
  );
  const flags = ['--max-memory', '100000', '--pure-constructor'];
  expect(node(...COMMAND, 'flags/item.ts', '--out', 'flags/model.ts', ...flags).stderr).toBe('');
  expect(node(...COMMAND.slice(0, 2), 'flags/main.ts').stdout).toMatch(/^100 true\n.*maxMemory/);
});
