import { buildSync } from 'esbuild';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { ID } from '../grpc/ledger-calls';
import { findChromium, installChromium } from '../support/chromium';
import { ROOT } from '../support/root';
import { startProject, type DotnetProgram } from './dotnet';

let peer: DotnetProgram;
let baseUrl: string;
let site: Server;
let browser: Browser;

beforeAll(async () => {
  await installChromium();
  peer = startProject('grpc-peer', { args: ['serve-web'] });
  baseUrl = `http://${await peer.readLine()}`;

  const [script] = buildSync({
    entryPoints: [join(__dirname, 'grpc-web/page.ts')],
    tsconfig: join(ROOT, 'tsconfig.json'),
    bundle: true,
    target: 'es2022',
    globalName: 'app',
    write: false,
  }).outputFiles;
  // The page's port differs from the peer's, so every call crosses origins.
  site = createServer(({ url }, response) => {
    if (url === '/app.js') {
      response
        .writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' })
        .end(script.text);
      return;
    }
    const policy = url === '/strict' ? "script-src 'self'" : "script-src 'self' 'unsafe-eval'";
    response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
    response.end('<!doctype html><script src="/app.js"></script>');
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  });
});

afterAll(async () => {
  await browser?.close();
  site?.close();
  await peer?.stop();
});

describe.each(['strict', 'lax'])('a page with a %s policy calls ASP.NET Core', (policy) => {
  let page: Page;

  beforeAll(async () => {
    page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/${policy}`);
  });

  const reason = `Ada reversed ${ID} of 2020-02-29T12:00:00`;
  test.each([
    [
      'reverse',
      { isRefund: true, id: ID, amount: '-32.3800', at: '2020-03-01T12:00:00.000Z', reason },
    ],
    ['split', ['2.5', '2.5', '2.5']],
    ['emptyStream', []],
    ['roots', ['NÉ', '', ['1.0', '2.50']]],
    ['download', [6_000_000, true]],
    [
      'failures',
      [
        [9, 'already a refund'],
        [11, 'größer als 0, 100%'],
        [12, expect.any(String)],
      ],
    ],
    ['cookies', ['Grace', 'Ada']],
    ['details', ['!', '!!', '!!!']],
    ['retry', 'SORRY'],
    ['oneByOne', ['enough', [1, 2, 3], 'cancelled']],
    ['leave', 'cancelled'],
    ['deadline', [4, 'cancelled']],
  ])('%s', async (name, expected) => {
    // The page's policy does not hold for what `evaluate` runs at once.
    const script = `new Promise((go) => setTimeout(go)).then(app.scenarios('${baseUrl}').${name})`;
    expect(await page.evaluate(script)).toEqual(expected);
  });
});
