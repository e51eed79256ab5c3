// `compile` and `check` load TypeScript with the oldest esbuild that package.json accepts.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { peerDependencies } from '../../package.json';
import { ROOT } from '../support/root';
import { WITHOUT_METADATA } from './app';
import { linkTools, newFolder, node, npm, scratch, writeJson } from './scratch';

const OLDEST = peerDependencies.esbuild.replace('>=', '');

const cli = (folder: string, ...args: string[]) =>
  node(folder, scratch('bare/node_modules/.bin/protocontract'), ...args);

/** A project whose input has many kinds of contract, and a module that reads a file beside it. */
function createProject(): string {
  const folder = newFolder();
  writeJson(join(folder, 'package.json'), { type: 'module' });
  writeJson(join(folder, 'lib/data.json'), {});
  cpSync(join(ROOT, 'test/released/b1291d2/precompiled/contracts.ts'), join(folder, 'all.ts'));
  writeFileSync(
    join(folder, 'lib/data.ts'),
    "import { readFileSync } from 'node:fs'; readFileSync(new URL('data.json', import.meta.url));",
  );
  writeFileSync(join(folder, 'index.ts'), "import './lib/data.js'; export * from './all.js';");
  return folder;
}

let oldest: string;
let current: string;

beforeAll(async () => {
  [oldest, current] = [createProject(), createProject()];
  await npm(oldest, 'install', '--ignore-scripts', `esbuild@${OLDEST}`);
  linkTools(current, 'esbuild');
  expect(await node(oldest, '-p', "require('esbuild').version")).toBe(`${OLDEST}\n`);
});

test.each(WITHOUT_METADATA)(
  `esbuild ${OLDEST} gives the same files, with %s`,
  async (_, dialect) => {
    const written: string[][] = [];
    for (const folder of [oldest, current]) {
      const compilerOptions = { target: 'es2022', module: 'nodenext', ...dialect };
      writeJson(join(folder, 'tsconfig.json'), { compilerOptions });
      await cli(folder, 'compile', 'index.ts', '--out', 'model.ts');
      await cli(folder, 'check', 'index.ts', '--lock', 'lock.json', '--update');
      written.push(
        ['model.ts', 'lock.json'].map((name) => readFileSync(join(folder, name), 'utf8')),
      );
    }
    expect(written[0]).toEqual(written[1]);
    expect(written[0][1]).toContain('Drawing');
  },
);
