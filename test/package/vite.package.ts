import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { withPage } from './browser';
import { copyFixture, linkTools, newFolder, writeJson } from './scratch';

describe.each(['standard', 'legacy'])('a Vite app with %s decorators', (dialect) => {
  /** Serves fixtures/vite-app, opens it, and checks its .ts, .tsx and .vue files before `then`. */
  async function openApp(mode: string, then?: (page, folder: string) => Promise<void>) {
    const folder = newFolder();
    copyFixture('vite', folder);
    copyFixture('vite-app', folder);
    linkTools(folder, 'esbuild', 'vite', 'vue', '@vitejs/plugin-vue');
    writeJson(join(folder, 'package.json'), { type: 'module' });
    writeJson(join(folder, 'tsconfig.json'), {
      compilerOptions: { target: 'es2022', experimentalDecorators: dialect === 'legacy' },
      include: ['**/*', '**/*.vue'],
    });
    const server = spawn(process.execPath, ['serve.mjs', mode, dialect], {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(server, 'close');
    try {
      const lines = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
      const { value: url } = await lines.next();
      await withPage(async (page) => {
        const isConnected = (message) => message.text() === '[vite] connected.';
        const connected = mode === 'dev' && page.waitForEvent('console', isConnected);
        await Promise.all([page.goto(url), connected]);
        expect(await page.textContent('#tsx p')).toBe('8,150,1');
        expect(await page.textContent('#vue p')).toBe('18,1,97');
        expect(await page.textContent('#dog')).toBe('load 1: 82,2,8,1 true');
        await then?.(page, folder);
      });
    } finally {
      server.kill();
      await closed;
    }
  }

  test('works when built', () => openApp('build'));

  test('works in development, and reloads a subtype while the page stays', () =>
    openApp('dev', async (page, folder) => {
      const path = join(folder, 'dog.ts');
      writeFileSync(path, readFileSync(path, 'utf8').replace('ProtoMember(1,', 'ProtoMember(2,'));
      const reloaded = page.locator('#dog', { hasText: '82,2,16,1' });
      expect(await reloaded.textContent()).toBe('load 2: 82,2,16,1 true');
    }));
});
