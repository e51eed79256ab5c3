import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkHotReload, checkWatch } from './hot-reload';
import { makeProject } from './make-project';
import { copyFixture, npm } from './scratch';
import { withServer } from './servers';
import { addContracts, edit, expectedReport, expectText } from './templates';
import { generate, visit, type App } from './templates';

let app: App;

beforeAll(async () => {
  app = { folder: await makeProject('vite'), sources: 'src', ending: '.ts' };
});

const serve = (script: string, use: (url: string) => Promise<void>) =>
  withServer(app.folder, `npm run ${script} -- --host 127.0.0.1 --port PORT`, /Local:/, use);

async function expectBuiltPage(text: string): Promise<void> {
  await npm(app.folder, 'run', 'build');
  await serve('preview', (url) => visit(url, (page) => expectText(page, '#report', text)));
}

const USES_ONE_CLASS = `import { create, Serializer } from 'protocontract';
import { Message7 } from './many/many.ts';
export default function App() {
  return <p id="report">{Serializer.serialize(create(Message7, { member7: 150 })).join()}</p>;
}`;

test('a Vite app that uses 1 of 200 generated classes ships only that one', async () => {
  const messages = Array.from(
    { length: 200 },
    (_, n) => `message Message${n} { int32 member${n} = 1; }`,
  );
  mkdirSync(join(app.folder, 'many'));
  writeFileSync(join(app.folder, 'many/many.proto'), `syntax = "proto3";\n${messages.join('\n')}`);
  await generate(app.folder, 'many', 'src/many');
  writeFileSync(join(app.folder, 'src/App.tsx'), USES_ONE_CLASS);
  await expectBuiltPage('8,150,1');
  const assets = join(app.folder, 'dist/assets');
  const shipped = readdirSync(assets).map((name) => readFileSync(join(assets, name), 'utf8'));
  expect(new Set(shipped.join().match(/\bmember\d+/g))).toEqual(new Set(['member7']));
});

describe.each([
  ['no setting', 'undecorated'],
  ['experimentalDecorators in tsconfig.app.json', 'decorated'],
] as const)('Vite with %s', (_, style) => {
  beforeAll(async () => {
    if (style === 'decorated') {
      const setting = '$& "experimentalDecorators": true,';
      edit(join(app.folder, 'tsconfig.app.json'), '"compilerOptions": {', setting);
    }
    copyFixture('templates/vite', app.folder);
    await addContracts(app, style);
  });

  test('builds and runs', () => expectBuiltPage(expectedReport()));

  test('reloads contracts', () =>
    serve('dev', async (url) => {
      await checkHotReload(app, url, ['#report']);
      await checkWatch(app, url, ['#report']);
    }));
});
