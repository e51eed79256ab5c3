// The ES build has shorter names than the source that `npm test` runs, and than the command's.
import { cpSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { linkTools, newFolder, node, scratch, writeJson } from './scratch';

test('the behaviour tests, JSON and the golden vectors pass on the ES build', async () => {
  const folder = newFolder();
  const build = scratch('bare/node_modules/protocontract/dist/esm');
  const modules = readdirSync(build, { recursive: true, encoding: 'utf8' });
  buildSync({
    entryPoints: modules.filter((path) => path.endsWith('.js')).map((path) => join(build, path)),
    format: 'cjs',
    outdir: folder,
  });
  const [project] = createRequire(__filename)('../../jest.config.js').projects;
  writeJson(join(folder, 'jest.json'), {
    ...project,
    rootDir: scratch('repository'),
    cacheDirectory: join(folder, 'cache'),
    testTimeout: 60_000,
    globals: { IS_ES_BUILD: true },
    moduleNameMapper: {
      ...project.moduleNameMapper,
      '^protocontract$': join(folder, 'index.js'),
      '^protocontract/([\\w-]+)$': join(folder, '$1/index.js'),
    },
  });
  const output = await node(
    scratch('repository'),
    ...['node_modules/jest/bin/jest.js', '-i', '--json', '-c', join(folder, 'jest.json')],
    ...['--testPathPatterns', 'test/(behaviour/|json/|interop/golden)'],
  );
  expect(JSON.parse(output).numPassedTests).toBeGreaterThan(5000);
});

test('a module from the command gives the golden bytes, and the same errors, on the ES build', async () => {
  const folder = newFolder();
  linkTools(folder, 'esbuild');
  symlinkSync(
    scratch('repository/node_modules/fast-check'),
    join(folder, 'node_modules/fast-check'),
    'junction',
  );
  for (const name of ['interop', 'support'])
    cpSync(scratch('repository/test', name), join(folder, name), { recursive: true });
  const output = async (contents: string) => {
    buildSync({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      platform: 'node',
      conditions: ['module'],
      target: 'node20',
      outfile: join(folder, 'interop/program.cjs'),
    });
    return JSON.parse(await node(folder, 'interop/program.cjs'));
  };

  const header = "import { twins } from './interop/twins';\n";
  const count = await output(`${header}console.log(JSON.stringify(twins.length));`);
  const types = Array.from({ length: count }, (_, at) => `type${at} = twins[${at}].type`);
  writeFileSync(join(folder, 'types.ts'), `${header}export const ${types.join()};`);
  const command = scratch('bare/node_modules/.bin/protocontract');
  await node(folder, command, 'compile', 'types.ts', '--out', 'model.ts');

  const { checked, differing } = await output(`
    import { Serializer } from 'protocontract';
    import { examples } from './interop/examples';
    import { notate, toHex } from './interop/notation';
    import { vectorFinder } from './interop/vectors';
    import { model } from './model.js';
    const vector = vectorFinder('examples');
    const outcome = (read) => {
      try { return JSON.stringify(notate(read())); } catch (error) { return String(error); }
    };
    const plain = examples.filter(({ twin }) => !twin.model && !twin.prefix);
    const differing = plain.filter(({ name, twin: { type }, value }) => {
      const bytes = model.for(type).serialize(value);
      return toHex(bytes) !== vector(name).bytes || [bytes, bytes.subarray(0, -1), bytes.subarray(1)].some(
        (input) => outcome(() => model.deserialize(type, input)) !== outcome(() => Serializer.deserialize(type, input)),
      );
    });
    console.log(JSON.stringify({ checked: plain.length, differing: differing.map(({ name }) => name) }));`);
  expect(differing).toEqual([]);
  expect(checked).toBeGreaterThan(1000);
});
