import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkHotReload, checkWatch } from './hot-reload';
import { makeProject } from './make-project';
import { copyFixture, npm } from './scratch';
import { withServer } from './servers';
import { addContracts, expectedReport, expectText, visit } from './templates';
import type { App } from './templates';

let app: App;

beforeAll(async () => {
  app = { folder: await makeProject('next'), sources: 'app', ending: '' };
  copyFixture('templates/next', app.folder);
  await addContracts(app, 'decorated');
});

const serve = (script: string, use: (url: string) => Promise<void>) =>
  withServer(app.folder, `npm run ${script} -- -H 127.0.0.1 -p PORT`, /Ready in/, use);

test('Next.js builds with no setting, and a server component passes a message as bytes', async () => {
  await npm(app.folder, 'run', 'build');
  await serve('start', (url) =>
    visit(url, async (page) => {
      await expectText(page, '#server', expectedReport());
      await expectText(page, '#report', expectedReport());
      await expectText(page, '#order', 'true 9007199254740993');
    }),
  );
});

const PASSES_AN_INSTANCE = `import { OrderView } from '../order-view';
import { newOrder } from '../report';
export default function Page() {
  return <OrderView bytes={newOrder() as never} />;
}`;

test('Next.js reloads contracts on the server and in the page, and refuses an instance as a prop', async () => {
  mkdirSync(join(app.folder, 'app/instance'));
  writeFileSync(join(app.folder, 'app/instance/page.tsx'), PASSES_AN_INSTANCE);
  await serve('dev', async (url) => {
    await checkHotReload(app, url, ['#server', '#report']);
    // Next reloads a page that has thrown, and misses an update that comes while it does so.
    await checkWatch(app, url, ['#server', '#report'], { reloadsPage: true });
    expect(await (await fetch(`${url}instance`)).text()).toContain('Only plain objects');
  });
});
