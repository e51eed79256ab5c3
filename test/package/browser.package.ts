import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { createApp, STANDARD } from './app';
import { ROUND_TRIP } from './expected';
import { findChromium, requireTool } from './scratch';
import { buildWithVite } from './vite';

const POLICY = "default-src 'none'; script-src 'self'; report-uri /violation";

const PAGE = '<!doctype html><body><script type="module" src="/page.mjs"></script></body>';
// A violation of the test's own, after any other: its report says that reports arrive.
const LAST_VIOLATION = "new Image().src = '/last.png'";

let server: Server;
let browser: ReturnType<typeof requireTool>;
let violations: string[];

beforeAll(async () => {
  const folder = createApp(STANDARD);
  await buildWithVite(folder, STANDARD, 'page');
  const script = `${readFileSync(join(folder, 'dist/page.mjs'))};${LAST_VIOLATION}`;

  server = createServer(async (request, response) => {
    if (request.url === '/violation') {
      const report = JSON.parse(await text(request))['csp-report'];
      violations.push(report['effective-directive']);
      if (report['blocked-uri'].endsWith('last.png')) server.emit('reported');
      response.end();
    } else if (request.url === '/page.mjs') {
      response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' }).end(script);
    } else {
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': POLICY });
      response.end(PAGE);
    }
  }).listen(0, '127.0.0.1');

  browser = await requireTool('playwright-core').chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  });
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

test.each([
  ['composed', ROUND_TRIP, 0],
  ['auto', ROUND_TRIP, 1],
  ['generated', 'EVAL_REFUSED', 1],
])('Chromium under a strict policy, with compile: %s', async (compile, result, evals) => {
  violations = [];
  const page = await browser.newPage();
  const failed = new Promise((_, reject) => page.on('pageerror', reject));
  const reported = once(server, 'reported');
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?${compile}`);
  await Promise.race([reported, failed]);
  await page.waitForLoadState('networkidle');

  expect(JSON.parse(await page.textContent('body'))).toEqual({ result, buffer: false });
  expect(violations.filter((directive) => directive !== 'img-src')).toEqual(
    Array(evals).fill('script-src'),
  );
  await page.close();
});
