import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from './make-project';
import { copyFixture, run, tool } from './scratch';
import { withServer } from './servers';
import { addContracts, compile, edit, expectedReport, expectText, visit } from './templates';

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
    const options = '--outDir dist/angular/browser --host 127.0.0.1 --port PORT';
    await withServer(
      folder,
      `node ${tool('vite/bin/vite.js')} preview ${options}`,
      /Local:/,
      (url) => visit(url, (page) => expectText(page, '#report', expectedReport())),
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

test('node main.ts runs with no tsconfig.json', async () => {
  const folder = await makeProject('node');
  copyFixture('templates/node', folder);
  mkdirSync(join(folder, 'src'));
  await addContracts({ folder, sources: 'src', ending: '.ts' }, 'undecorated');
  expect(await run(folder, 'node', 'main.ts')).toBe(`${expectedReport()}\n`);
});
