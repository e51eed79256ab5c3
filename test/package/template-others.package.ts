import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from './make-project';
import { copyFixture, run, tool } from './scratch';
import { withServer } from './servers';
import { addContracts, compile, edit, expectedReport, expectText, visit } from './templates';

/** Serves a built site, and opens it. */
function visitFiles(folder: string, site: string, use: (page) => Promise<void>): Promise<void> {
  const command = `node ${tool('vite/bin/vite.js')} preview --outDir ${site} --host 127.0.0.1 --port PORT`;
  return withServer(folder, command, /Local:/, (url) => visit(url, use));
}

describe('Angular', () => {
  let folder: string;

  beforeAll(async () => {
    folder = await makeProject('angular');
    copyFixture('templates/angular', folder);
    await addContracts({ folder, sources: 'src', ending: '' }, 'decorated');
  });

  async function buildAndOpen(): Promise<void> {
    const log = await run(folder, 'sh', '-c', 'npm run build 2>&1');
    expect(log).toContain('bundle generation complete');
    expect(log).not.toMatch(/warning/i);
    await visitFiles(folder, 'dist/angular/browser', (page) =>
      expectText(page, '#report', expectedReport()),
    );
  }

  test('builds with no setting and no warning, and runs', buildAndOpen);

  test('infers types with emitDecoratorMetadata in the place of isolatedModules', async () => {
    edit(join(folder, 'tsconfig.json'), '"isolatedModules"', '"emitDecoratorMetadata"');
    edit(join(folder, 'src/pet.ts'), "(1, 'string') name", '(1) name: string');
    await compile({ folder, sources: 'src' });
    await buildAndOpen();
  });
});

test('NestJS builds with no setting, infers types, and runs', async () => {
  const folder = await makeProject('nest');
  copyFixture('templates/nest', folder);
  await addContracts({ folder, sources: 'src', ending: '.js' }, 'decorated');
  edit(join(folder, 'src/pet.ts'), "(1, 'string') name", '(1) name: string');
  await compile({ folder, sources: 'src' });
  edit(join(folder, 'src/main.ts'), '?? 3000', "$&, '127.0.0.1'");
  await run(folder, 'npm', 'run', 'build');
  await withServer(
    folder,
    'env PORT=PORT npm run start:prod',
    /successfully started/,
    async (url) => {
      expect(await (await fetch(url)).text()).toBe(expectedReport());
    },
  );
});

test('Expo exports for the web with no setting, and Metro has one default model', async () => {
  const folder = await makeProject('expo-app');
  copyFixture('templates/expo-app', folder);
  await addContracts({ folder, sources: 'src', ending: '' }, 'decorated');
  await run(folder, 'expo', 'export', '--platform', 'web', '--no-minify');
  const rendered = readFileSync(join(folder, 'dist/index.html'), 'utf8');
  expect(rendered).toContain(expectedReport());
  expect(rendered).toContain('One model: true');
  await visitFiles(folder, 'dist', async (page) => {
    await expectText(page, '#report', expectedReport());
    await expectText(page, '#shared', 'One model: true');
  });
});

describe('ts-jest', () => {
  let folder: string;
  const jest = (...args: string[]) => run(folder, 'jest', '--no-cache', ...args);

  beforeAll(async () => {
    folder = await makeProject('ts-jest');
    await run(folder, 'ts-jest', 'config:init');
    await addContracts({ folder, sources: 'src', ending: '' }, 'decorated');
  });

  // The second resolves as a browser would, but can load only CommonJS.
  test.each(['node', 'jsdom'])('runs generated code with no setting, in %s', async (host) => {
    expect(await jest('--env', host)).toContain(expectedReport());
  });

  test('runs imports that end in .js with the setting of the manual', async () => {
    edit(join(folder, 'src/gen/shop/order.ts'), "'../unit'", "'../unit.js'");
    expect(await jest('--config', 'jest.endings.cjs')).toContain(expectedReport());
  });
});

test('node main.ts runs with no tsconfig.json', async () => {
  const folder = await makeProject('node');
  mkdirSync(join(folder, 'src'));
  await addContracts({ folder, sources: 'src', ending: '.ts' }, 'undecorated');
  expect(await run(folder, 'node', 'main.ts')).toBe(`${expectedReport()}\n`);
});
