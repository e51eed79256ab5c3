// Builds dist/cjs for Node and dist/esm for bundlers and browsers. On Node, `import` goes through a
// wrapper over the CommonJS build, so that both module systems share one default model.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

function tsc(...flags) {
  const compiler = require.resolve('typescript/lib/tsc.js');
  execFileSync(process.execPath, [compiler, ...flags], { cwd: root, stdio: 'inherit' });
}

function writeImportWrapper(wrapperPath) {
  const base = join(root, wrapperPath.replace(/\.mjs$/, ''));
  const names = Object.keys(require(`${base}.js`)).join(', ');
  writeFileSync(`${base}.mjs`, `import api from './index.js';\nexport const { ${names} } = api;\n`);
  writeFileSync(`${base}.d.mts`, `export * from './index.js';\n`);
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
tsc('--outDir', 'dist/cjs', '--declaration');
tsc('--outDir', 'dist/esm', '--module', 'es2022', '--moduleResolution', 'bundler', '--noCheck');
writeFileSync(join(root, 'dist/esm/package.json'), '{ "type": "module" }\n');
for (const entry of Object.values(manifest.exports)) {
  if (entry.import) writeImportWrapper(entry.import.node);
}
