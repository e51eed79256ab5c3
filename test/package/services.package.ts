import { join } from 'node:path';
import { copyFixture, newFolder, node, requireTool, tsc, TSC_VERSIONS, writeJson } from './scratch';

test.each(TSC_VERSIONS)('services and gRPC-Web need no Node types, on tsc %i', async (version) => {
  const folder = newFolder();
  copyFixture('types', folder);
  const compilerOptions = {
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: 'out',
  };
  writeJson(join(folder, 'tsconfig.json'), { compilerOptions, files: ['services.ts'] });
  expect(await tsc(version, folder)).toBe('');
});

describe('a bundle of the gRPC-Web client for a browser', () => {
  const ENGINE = /esm\/(plan\/planner|compile\/compiler|model\/runtime-type-model)\.js$/;

  async function engineIn(entry: string) {
    const folder = newFolder();
    copyFixture('grpc-web', folder);
    const { metafile } = await requireTool('esbuild').build({
      absWorkingDir: folder,
      entryPoints: [entry],
      outfile: 'bundle.mjs',
      bundle: true,
      format: 'esm',
      platform: 'browser',
      metafile: true,
    });
    expect(await node(folder, 'bundle.mjs')).toBe('7\n');
    return Object.keys(metafile.outputs['bundle.mjs'].inputs).filter((path) => ENGINE.test(path));
  }

  test('has the planner and the compiler with createClient', async () => {
    expect(await engineIn('default-model.mjs')).toHaveLength(3);
  });

  test('has neither with createClientWithModel', async () => {
    expect(await engineIn('own-model.mjs')).toEqual([]);
  });
});
