// Builds dist/cjs for Node and dist/esm for bundlers and browsers. On Node, `import` goes through a
// wrapper over the CommonJS build, so that both module systems share one default model.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';
import ts from 'typescript';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const importEntries = Object.values(manifest.exports).flatMap((entry) => entry.import ?? []);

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

/** Rollup would move this import above the module that notes an application's own polyfill. */
const requireInPlace = {
  name: 'require-in-place',
  transform: (code) =>
    code.replace("import 'reflect-metadata/lite';", "require('reflect-metadata/lite');"),
};

/** The core is one file: that loads faster, and lets V8 treat calls between modules as constant. */
async function bundleCommonJs() {
  const entries = [...importEntries.map((entry) => entry.default), ...Object.values(manifest.bin)];
  const names = entries.map((path) => /dist\/\w+\/(.*)\.js$/.exec(path)[1]);
  const esmFile = (name) => join(root, 'dist/esm', `${name}.js`);
  const bundle = await rollup({
    input: Object.fromEntries(names.map((name) => [name, esmFile(name)])),
    context: 'globalThis',
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    plugins: [requireInPlace],
  });
  const isCore = (id) =>
    !/^(cli|schema|grpc|service|json|precompiled|index)\b/.test(
      relative(join(root, 'dist/esm'), id),
    );
  await bundle.write({
    dir: join(root, 'dist/cjs'),
    format: 'cjs',
    esModule: true,
    generatedCode: 'es2015',
    chunkFileNames: 'shared/[name].js',
    manualChunks: (id) => (isCore(id) ? 'core' : undefined),
  });
}

/** No minifier touches a string, and the ES build only evaluates the generator's source. */
function squeezeTemplates() {
  const folder = join(root, 'dist/esm/compile/generator');
  const squeeze = (text) =>
    text.replace(/(?:\s|\\n)*([{}()[\];,=<>|&?:!*^])(?:\s|\\n)*/g, '$1').replace(/\s+/g, ' ');
  for (const name of readdirSync(folder).filter((each) => each !== 'evaluate.js')) {
    let source = readFileSync(join(folder, name), 'utf8');
    const pieces = [];
    const visit = (node) =>
      void (ts.isTemplateLiteralToken(node) ? pieces.unshift(node) : ts.forEachChild(node, visit));
    visit(ts.createSourceFile(name, source, ts.ScriptTarget.Latest, true));
    for (const piece of pieces) {
      const start = piece.getStart() + 1;
      const end = start + piece.rawText.length;
      source = source.slice(0, start) + squeeze(piece.rawText) + source.slice(end);
    }
    writeFileSync(join(folder, name), source);
  }
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
const moduleFlags = ['--module', 'es2022', '--moduleResolution', 'bundler'];
tsc('--outDir', 'dist/esm', '--declaration', '--declarationDir', 'dist/cjs', ...moduleFlags);
// A bundler asks the nearest package.json which modules it may drop.
const sideEffects = manifest.sideEffects
  .filter((path) => path.startsWith('./dist/esm/'))
  .map((path) => path.replace('dist/esm/', ''));
writeFileSync(join(root, 'dist/esm/package.json'), JSON.stringify({ type: 'module', sideEffects }));
await bundleCommonJs();
squeezeTemplates();
for (const entry of importEntries) writeImportWrapper(entry.node);
