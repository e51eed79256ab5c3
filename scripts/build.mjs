// Builds dist/cjs for Node and dist/esm for bundlers. The exports map gives a tool the same build
// for `import` and for `require`, so that a program has one default model.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';
import ts from 'typescript';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entryPoints = Object.values(manifest.exports).flatMap((entry) => entry.module ?? []);

/** Writes the ES modules and the declarations, as tsc would. */
function compile() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  Object.assign(config.compilerOptions, {
    module: 'es2022',
    moduleResolution: 'bundler',
    outDir: 'dist/esm',
    declaration: true,
    declarationDir: 'dist/cjs',
  });
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  // Typed arrays take an argument only from TypeScript 5.7 on, and tsc prints it where it infers one.
  const write = (name, text) =>
    ts.sys.writeFile(name, text.replace(/(\dArray|DataView)<ArrayBuffer(Like)?>/g, '$1'));
  const { diagnostics } = program.emit(undefined, write);
  const problems = [...errors, ...ts.getPreEmitDiagnostics(program), ...diagnostics];
  if (problems.length === 0) return;
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  process.exit(1);
}

/** Rollup would move this import above the module that notes an application's own polyfill. */
const requireInPlace = {
  name: 'require-in-place',
  transform: (code) =>
    code.replace("import 'reflect-metadata/lite';", "require('reflect-metadata/lite');"),
};

/** The commands carry these, so that the package has one dependency and they always work. */
const INLINED = ['get-tsconfig', 'resolve-pkg-maps'];
const inlineLibraries = {
  name: 'inline-libraries',
  resolveId: (id) => (INLINED.includes(id) ? fileURLToPath(import.meta.resolve(id)) : null),
};

/** The core is one file: that loads faster, and lets V8 treat calls between modules as constant. */
async function bundleCommonJs() {
  // The check command starts the last one as a process of its own.
  const programs = [...Object.values(manifest.bin), 'dist/cjs/cli/check/second-run.js'];
  const entries = [...entryPoints, ...programs];
  const names = entries.map((path) => /dist\/\w+\/(.*)\.js$/.exec(path)[1]);
  const esmFile = (name) => join(root, 'dist/esm', `${name}.js`);
  const bundle = await rollup({
    input: Object.fromEntries(names.map((name) => [name, esmFile(name)])),
    context: 'globalThis',
    external: (id) => !id.startsWith('.') && !isAbsolute(id) && !INLINED.includes(id),
    plugins: [requireInPlace, inlineLibraries],
  });
  const isCore = (id) =>
    id.startsWith(join(root, 'dist/esm')) &&
    !/^(cli|schema|grpc|service|json|text|index|precompiled\/index)\b/.test(
      relative(join(root, 'dist/esm'), id),
    );
  await bundle.write({
    dir: join(root, 'dist/cjs'),
    format: 'cjs',
    esModule: true,
    generatedCode: 'es2015',
    // Node's `import` finds the names in the source, and would miss one behind an arrow getter.
    externalLiveBindings: false,
    chunkFileNames: 'shared/[name].js',
    manualChunks: (id) => (isCore(id) ? 'core' : undefined),
  });
}

/** Angular warns of every dependency that is no ES module, so the ES build carries this one as such. */
function carryMetadataPolyfill() {
  const folder = join(root, 'dist/esm/contracts/metadata');
  const polyfill = require.resolve('reflect-metadata/lite');
  const source = readFileSync(polyfill, 'utf8');
  writeFileSync(join(folder, 'reflect-metadata.js'), `${source}\nexport {};\n`);
  copyFileSync(join(polyfill, '../LICENSE'), join(folder, 'reflect-metadata.LICENSE'));
  const load = join(folder, 'load.js');
  const loader = readFileSync(load, 'utf8');
  writeFileSync(load, loader.replace('reflect-metadata/lite', './reflect-metadata.js'));
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
compile();
// A bundler asks the nearest package.json which modules it may drop.
const sideEffects = manifest.sideEffects
  .filter((path) => path.startsWith('./dist/esm/'))
  .map((path) => path.replace('dist/esm/', ''));
writeFileSync(join(root, 'dist/esm/package.json'), JSON.stringify({ type: 'module', sideEffects }));
await bundleCommonJs();
carryMetadataPolyfill();
rmSync(join(root, 'dist/esm/cli'), { recursive: true });
