// The frameworks that render on a server with Vite: each sends a message to the browser.
import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from './make-project';
import { copyFixture, npm, run, scratch } from './scratch';
import { withServer } from './servers';
import { addContracts, edit, expectedReport, expectText, visit } from './templates';

async function expectReportsAndOrder(page): Promise<void> {
  await expectText(page, '#server', expectedReport());
  await expectText(page, '#report', expectedReport());
  await expectText(page, '#order', 'true 9007199254740993');
}

const allowDecorators = (folder: string) =>
  edit(join(folder, 'tsconfig.json'), '"compilerOptions": {', '$& "experimentalDecorators": true,');

test('Nuxt builds, and its server runs from .output alone', async () => {
  const folder = await makeProject('nuxt');
  await run(folder, 'nuxt', 'prepare');
  mkdirSync(join(folder, 'shared'));
  await addContracts({ folder, sources: 'shared', ending: '' }, 'decorated');
  await npm(folder, 'run', 'build');
  // No folder above this one has a node_modules to fall back on.
  const output = scratch('nuxt-output');
  renameSync(join(folder, '.output'), output);
  await withServer(
    output,
    'env HOST=127.0.0.1 PORT=PORT node server/index.mjs',
    /Listening/,
    (url) =>
      visit(url, async (page) => {
        await expectReportsAndOrder(page);
        await expectText(page, '#rendered', expectedReport());
      }),
  );
});

test('SvelteKit builds, and a message lives in $state', async () => {
  const folder = await makeProject('svelte');
  copyFixture('templates/svelte', folder);
  allowDecorators(folder);
  await run(folder, 'svelte-kit', 'sync');
  await addContracts({ folder, sources: 'src/lib', ending: '' }, 'decorated');
  await npm(folder, 'run', 'build');
  await withServer(folder, 'npm run preview -- --host 127.0.0.1 --port PORT', /Local:/, (url) =>
    visit(url, async (page) => {
      await expectReportsAndOrder(page);
      await page.click('#order');
      await expectText(page, '#order', 'true 9007199254740994');
      await page.click('#draft');
      await expectText(page, '#draft', '8,2,18,1,97,18,1,50');
    }),
  );
});

test('React Router builds, and a loader passes a message as bytes', async () => {
  const folder = await makeProject('react-router');
  allowDecorators(folder);
  await addContracts({ folder, sources: 'app', ending: '' }, 'decorated');
  await npm(folder, 'run', 'build');
  await withServer(folder, 'env HOST=127.0.0.1 PORT=PORT npm start', /http:\/\//, (url) =>
    visit(url, expectReportsAndOrder),
  );
});
