import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { pathOf } from '../workspace.mjs';

async function bundleOf(modulePath) {
  const contents = `import codecOf from ${JSON.stringify(modulePath)};
    import { createRunner } from './runner.mjs';
    if (globalThis.Buffer) throw new Error('The page has a Buffer.');
    globalThis.runner = createRunner(codecOf);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: pathOf('.') },
    bundle: true,
    // The project's own tsconfig.json would lead to the sources, and not to the built package.
    tsconfigRaw: {},
    write: false,
  });
  return outputFiles[0].text;
}

/** Runs each column's module in a blank page of its own context, which has its own process. */
export async function openChromium() {
  const { findChromium } = requireTypeScript('../../../test/support/chromium.ts', import.meta.url);
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Install Chromium, and put it on the PATH.');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  return {
    name: `Chromium ${browser.version()}`,
    async start(modulePath) {
      const page = await browser.newPage();
      await page.evaluate(await bundleOf(modulePath));
      return {
        call: (...request) =>
          page.evaluate(([method, ...args]) => globalThis.runner[method](...args), request),
        stop: () => page.close(),
      };
    },
    close: () => browser.close(),
  };
}
