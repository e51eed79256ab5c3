// Builds examples/walkthrough from the tarball, and uses it as docs/walkthrough.md says.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/root';
import { npm, run, scratch } from './scratch';
import { withServer } from './servers';
import { edit, expectText, visit } from './templates';

const [server, web] = ['server', 'web'].map((name) => scratch('walkthrough', name));

beforeAll(async () => {
  process.env.DOTNET_CLI_TELEMETRY_OPTOUT = '1';
  cpSync(join(ROOT, 'examples/walkthrough'), scratch('walkthrough'), { recursive: true });
  await npm(web, 'install', scratch('protocontract.tgz'));
  await run(
    server,
    'dotnet',
    'build',
    '--output',
    'out',
    '--disable-build-servers',
    '-p:NuGetAudit=false',
  );
});

test('the contracts are what the importer writes today', async () => {
  await expect(npm(web, 'run', 'contracts', '--', '--check')).resolves.toMatch(/up to date/i);
});

test("the page calls the service, and shows a field's error", async () => {
  await npm(web, 'run', 'build');
  await withServer(
    server,
    'dotnet out/Shop.dll --urls http://127.0.0.1:PORT',
    /Application started/,
    (shop) => {
      process.env.SHOP_URL = shop;
      return withServer(web, 'vite preview --host 127.0.0.1 --port PORT', /Local/, (url) =>
        visit(url, async (page) => {
          const order = async (quantity: string) => {
            await page.fill('input', quantity);
            await page.click('button');
          };
          await order('3');
          await expectText(page, 'output', 'You pay 7.50');
          await order('0');
          await expectText(page, '[role=alert]', 'Order at least one.');
        }),
      );
    },
  );
});

test('a member that moves in C# fails the build', async () => {
  edit(join(server, 'Contracts.cs'), 'ProtoMember(2)', 'ProtoMember(3)');
  await npm(web, 'run', 'contracts');
  await expect(npm(web, 'run', 'build')).rejects.toThrow(/Unsafe: Order.quantity/);
});
