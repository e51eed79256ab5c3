import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Dialect } from './app';
import { copyFixture, linkTools, node, tool } from './scratch';

/** Builds esm/ENTRY.ts for browsers, minified, into dist/ENTRY.mjs. */
export async function buildWithVite(folder: string, dialect: Dialect, entry: string) {
  copyFixture('vite', folder);
  linkTools(folder, 'esbuild');
  const rolldownOptions = { input: `esm/${entry}.ts`, output: { entryFileNames: '[name].mjs' } };
  writeFileSync(
    join(folder, 'vite.config.mjs'),
    `import { standardDecorators } from './standard-decorators.mjs';
     export default {
       plugins: [${dialect.experimentalDecorators ? '' : 'standardDecorators'}],
       build: ${JSON.stringify({ rolldownOptions, emptyOutDir: false })},
     };`,
  );
  await node(folder, tool('vite/bin/vite.js'), 'build');
}
