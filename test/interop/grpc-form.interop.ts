import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { findChromium, installChromium } from '../support/chromium';
import { ROOT } from '../support/root';

test("the example's form shows each broken rule beside its field", async () => {
  await installChromium();
  const args = ['--disable-gpu', '--disable-quic'];
  const browser = await chromium.launch({ executablePath: findChromium(), args });
  const server = spawn(process.execPath, ['--import', 'tsx', 'examples/form/main.ts'], {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [address] = await once(server.stdout, 'data');
    const page = await browser.newPage();
    await page.goto(String(address).trim());
    const order = async (email: string, boxes: string) => {
      await page.fill('[name=email]', email);
      await page.fill('[name=boxes]', boxes);
      await page.click('button');
      await page.waitForSelector('output:not(:empty)');
      return page.locator('output').allTextContents();
    };
    expect(await order('ada', '0')).toEqual([
      'Give an address with an @.',
      'Order at least one.',
      '',
    ]);
    expect(await order('ada@example.com', '2')).toEqual([
      '',
      '',
      '2 on the way to ada@example.com',
    ]);
  } finally {
    server.kill();
    await browser.close();
  }
});
