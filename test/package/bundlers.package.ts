import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkApp, createApp, DIALECTS, ENTRIES, WITHOUT_METADATA } from './app';
import { ROUND_TRIP } from './expected';
import { copyFixture, newFolder, node, requireTool, tool } from './scratch';
import { buildWithVite } from './vite';

const esbuild = (folder: string, entryPoints: string[], options: object = {}) =>
  requireTool('esbuild').build({
    absWorkingDir: folder,
    entryPoints,
    bundle: true,
    minify: true,
    target: 'es2022',
    outdir: 'dist',
    ...options,
  });

const swcOptions = (transform: object) => ({
  parser: { syntax: 'typescript', decorators: true },
  target: 'es2022',
  transform,
});

afterAll(() => requireTool('esbuild').stop());

// esbuild, and so tsx, emits no metadata.
describe.each(WITHOUT_METADATA)('%s', (_, dialect) => {
  test.each(['browser', 'node'])('esbuild, bundled and minified for %s', async (platform) => {
    const folder = createApp(dialect);
    const sources = ENTRIES.map((entry) => `esm/${entry}.ts`);
    await esbuild(folder, sources, { platform });
    await checkApp(folder, dialect, (entry) => [`dist/${entry}.js`]);
  });

  test.each(['esm', 'cjs'])('tsx, as %s', async (format) => {
    const loader = pathToFileURL(tool('tsx/dist/loader.mjs')).href;
    await checkApp(createApp(dialect), dialect, (entry) => [
      `--import=${loader}`,
      `${format}/${entry}.ts`,
    ]);
  });

  test('a minified bundle where two classes have one name', async () => {
    const folder = createApp(dialect);
    await esbuild(folder, ['esm/same-name.ts']);
    expect(JSON.parse(await node(folder, 'dist/same-name.js'))).toEqual({
      sameName: true,
      // Test1 and Test2 of protobuf.dev's encoding guide.
      written: ['089601', '120774657374696e67'],
      restored: [true, true],
    });
  });
});

describe.each(DIALECTS)('%s', (_, dialect) => {
  test.each([
    ['esm', 'es6'],
    ['cjs', 'commonjs'],
  ])('SWC, as %s', async (format, type) => {
    const folder = join(createApp(dialect), format);
    const transform = dialect.experimentalDecorators
      ? {
          legacyDecorator: true,
          decoratorMetadata: dialect.emitDecoratorMetadata,
          useDefineForClassFields: dialect.useDefineForClassFields,
        }
      : { decoratorVersion: '2023-11' };
    const jsc = swcOptions(transform);
    for (const name of readdirSync(folder).filter((name) => name.endsWith('.ts'))) {
      const path = join(folder, name);
      const { code } = requireTool('@swc/core').transformFileSync(path, { jsc, module: { type } });
      writeFileSync(path.replace(/ts$/, 'js'), code);
    }
    await checkApp(folder, dialect, (entry) => [`${entry}.js`]);
  });

  test('Vite', async () => {
    const folder = createApp(dialect);
    // One build for each entry, since shared chunks would give both import orders the same one.
    for (const entry of ENTRIES) await buildWithVite(folder, dialect, entry);
    await checkApp(folder, dialect, (entry) => [`dist/${entry}.mjs`]);
  });
});

// Each compiler has helpers of its own for these. Jest runs those of tsc.
test.each([
  ['esbuild', (folder: string) => esbuild(folder, ['names.ts'], { outdir: '.' })],
  [
    'SWC',
    (folder: string) => {
      // The helper that SWC would inline is broken for private names, whatever the decorator.
      const jsc = { ...swcOptions({ decoratorVersion: '2023-11' }), externalHelpers: true };
      const options = { jsc, module: { type: 'commonjs' } };
      const { code } = requireTool('@swc/core').transformFileSync(
        join(folder, 'names.ts'),
        options,
      );
      writeFileSync(join(folder, 'names.js'), code);
      symlinkSync(tool('.'), join(folder, 'node_modules'), 'junction');
    },
  ],
])('#private members and callbacks with %s', async (_, compile) => {
  const folder = newFolder();
  copyFixture('private', folder);
  await compile(folder);
  expect((await node(folder, 'names.js')).trim()).toBe('150 089601 INVALID_VALUE');
});

// Given any conditions, esbuild no longer applies `module`.
test.each([
  ['a browser', {}, 'esm'],
  ['Node', { platform: 'node' }, 'cjs'],
  ["Wrangler's conditions", { conditions: ['workerd', 'worker', 'browser'] }, 'esm'],
  ['unknown conditions', { conditions: ['other'] }, 'cjs'],
])('a bundle for %s that imports and requires has one default model', async (_, options, build) => {
  const folder = newFolder();
  copyFixture('scripts', folder);
  const { metafile } = await esbuild(folder, ['mixed.mjs'], { ...options, metafile: true });
  expect(JSON.parse(await node(folder, 'dist/mixed.js'))).toEqual(ROUND_TRIP);
  const builds = `${Object.keys(metafile.inputs)}`.match(/(?<=protocontract\/dist\/)\w+/g);
  expect(new Set(builds)).toEqual(new Set([build]));
});

test('create and its kin are in a bundle only if they are imported', async () => {
  const bundleOf = async (names: string) => {
    const folder = newFolder();
    writeFileSync(join(folder, 'main.js'), `export { ${names} } from 'protocontract';`);
    const options = { format: 'esm', write: false, metafile: true };
    const { outputs } = (await esbuild(folder, ['main.js'], options)).metafile;
    return Object.keys(outputs['dist/main.js'].inputs).filter((path) => path.includes('/values/'));
  };
  expect(await bundleOf('ProtoContract, ProtoMember, Serializer')).toEqual([]);
  const withEquals = (await bundleOf('equals')).join();
  expect(withEquals).toContain('values/comparer.js');
  expect(withEquals).not.toContain('values/builder.js');
});
