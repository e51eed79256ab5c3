import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkApp, createApp, METADATA, STANDARD, type Dialect } from './app';
import { EVERY_MODE, INFERRED } from './expected';
import { currentNode } from './hosts';
import {
  copyFixture,
  linkTools,
  newFolder,
  node,
  requireTool,
  run,
  tool,
  tsc,
  writeJson,
} from './scratch';

const LEGACY: Dialect = { experimentalDecorators: true };

test.each([
  ['2023-11', STANDARD, []],
  ['legacy', LEGACY, ['@babel/plugin-transform-class-properties']],
])('Babel with %s decorators', async (version, dialect, plugins) => {
  const folder = join(createApp(dialect), 'esm');
  copyFixture('babel', folder);
  linkTools(folder, '@babel');
  writeJson(join(folder, 'babel.config.json'), {
    presets: ['@babel/preset-typescript'],
    plugins: [['@babel/plugin-proposal-decorators', { version }], ...plugins],
  });
  await run(folder, currentNode(), 'compile.mjs');
  await checkApp(folder, dialect, (entry) => [`${entry}.js`]);
});

test.each([
  ['standard decorators, through the plugin', STANDARD],
  ['legacy decorators', LEGACY],
  ['legacy decorators and metadata', METADATA],
])('Vitest with %s', async (_, dialect) => {
  const folder = createApp(dialect);
  copyFixture('vite', folder);
  copyFixture('vitest', join(folder, 'esm'));
  linkTools(folder, 'esbuild', 'vitest');
  writeFileSync(
    join(folder, 'vitest.config.mjs'),
    `import { standardDecorators } from './standard-decorators.mjs';
     export default { plugins: [${dialect === STANDARD ? 'standardDecorators' : ''}] };`,
  );
  await run(folder, currentNode(), tool('vitest/vitest.mjs'), 'run');
  const { modes, inferred } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  expect(modes).toEqual(EVERY_MODE);
  expect(inferred).toMatch(dialect === METADATA ? INFERRED : 'cannot be inferred');
});

describe("Node's type stripping", () => {
  test('runs contracts that have no decorators', async () => {
    const folder = newFolder('server');
    copyFixture('no-decorators', folder);
    writeJson(join(folder, 'package.json'), { type: 'module' });
    const options = { module: 'nodenext', strict: true, types: ['node'], skipLibCheck: true };
    const compilerOptions = { ...options, erasableSyntaxOnly: true, verbatimModuleSyntax: true };
    writeJson(join(folder, 'tsconfig.json'), { compilerOptions });
    await tsc(7, folder, '--noEmit');
    expect(await run(folder, currentNode(), 'main.ts')).toBe('0896011001 paid\n');
  });

  test('does not run decorators', async () => {
    await expect(run(createApp(STANDARD), currentNode(), 'esm/inferred.ts')).rejects.toThrow(
      'SyntaxError',
    );
  });
});

test('a metadata polyfill that was loaded first stays, and types are inferred with it', async () => {
  const folder = createApp(METADATA);
  linkTools(folder, '@abraham/reflection');
  for (const format of ['esm', 'cjs']) copyFixture('polyfill', join(folder, format));
  await tsc(7, folder);
  const expected = `${INFERRED}\ntrue singleton\n`;
  for (const format of ['esm', 'cjs'])
    expect(await node(folder, `${format}/main.js`)).toBe(expected);
  const bundle = { entryPoints: ['esm/main.js'], bundle: true, outfile: 'bundle.js' };
  requireTool('esbuild').buildSync({ ...bundle, absWorkingDir: folder });
  expect(await node(folder, 'bundle.js')).toBe(expected);
});
