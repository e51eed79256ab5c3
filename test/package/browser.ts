import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { findChromium } from '../support/chromium';
import { requireTool } from './scratch';

const POLICY = "default-src 'none'; script-src 'self'; report-uri /violation";

const PAGE = '<!doctype html><body><script type="module" src="/page.mjs"></script></body>';
// A violation of the test's own, after any other: its report says that reports arrive.
const LAST_VIOLATION = "new Image().src = '/last.png'";

/** Gives `use` a new page of Chromium, and fails at an uncaught error in it that is not `allowed`. */
export async function withPage<T>(
  use: (page: ReturnType<typeof requireTool>) => Promise<T>,
  allowed?: RegExp,
) {
  const browser = await requireTool('playwright-core').chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic'],
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    const failed = new Promise<never>((_, reject) =>
      page.on('pageerror', (error: Error) => allowed?.test(error.message) || reject(error)),
    );
    return await Promise.race([use(page), failed]);
  } finally {
    await browser.close();
  }
}

/**
 * Runs a bundled module in a page whose policy refuses eval. Gives the text that it put in the body,
 * and the directives that it violated.
 */
export async function runUnderStrictPolicy(script: string, query = '') {
  const directives: string[] = [];
  const server = createServer(async (request, response) => {
    if (request.url === '/violation') {
      const report = JSON.parse(await text(request))['csp-report'];
      directives.push(report['effective-directive']);
      if (report['blocked-uri'].endsWith('last.png')) server.emit('reported');
      response.end();
    } else if (request.url === '/page.mjs') {
      response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' });
      response.end(`${script}\n;${LAST_VIOLATION}`);
    } else {
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': POLICY });
      response.end(PAGE);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const body: string = await withPage(async (page) => {
      const reported = once(server, 'reported');
      await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?${query}`);
      await reported;
      await page.waitForLoadState('networkidle');
      return page.textContent('body');
    });
    return { body, violations: directives.filter((directive) => directive !== 'img-src') };
  } finally {
    server.close();
  }
}
