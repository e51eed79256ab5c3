import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  copyFixture,
  newFolder,
  node,
  requireTool,
  scratch,
  tsc,
  TSC_VERSIONS,
  writeJson,
} from './scratch';

test.each(TSC_VERSIONS)('services and gRPC-Web need no Node types, on tsc %s', async (version) => {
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

const ANSWERS = '[{"value":7},[{"value":7}],"a",{}]\n';

async function precompile(project: 'bare' | 'server') {
  const folder = newFolder(project);
  copyFixture('grpc-web', folder);
  const command = scratch(project, 'node_modules/protocontract/dist/cjs/cli/main.js');
  await node(folder, command, 'compile', 'service.mjs', '--out', 'model.mjs');
  return folder;
}

test('the Node client and server take a precompiled model', async () => {
  expect(await node(await precompile('server'), 'node.mjs')).toBe(ANSWERS);
});

describe('a bundle of the gRPC-Web client for a browser', () => {
  const ENGINE = /esm\/(plan\/planner|compile\/compiler|model\/runtime-type-model)\.js$/;

  async function bundle(entry: string) {
    const folder = await precompile('bare');
    const { metafile } = await requireTool('esbuild').build({
      absWorkingDir: folder,
      entryPoints: [entry],
      outfile: 'bundle.mjs',
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'browser',
      metafile: true,
    });
    expect(await node(folder, 'bundle.mjs')).toBe(ANSWERS);
    const inputs = Object.keys(metafile.outputs['bundle.mjs'].inputs);
    const size = gzipSync(readFileSync(join(folder, 'bundle.mjs')), { level: 9 }).length;
    return { engine: inputs.filter((path) => ENGINE.test(path)), size };
  }

  test('has the planner and the compiler with createClient', async () => {
    expect((await bundle('default-model.mjs')).engine).toHaveLength(3);
  });

  test('has neither with a precompiled model', async () => {
    expect((await bundle('precompiled.mjs')).engine).toEqual([]);
  });

  test('is at most 7.5 kB larger than one with only the serializer', async () => {
    const [client, none] = [await bundle('default-model.mjs'), await bundle('no-client.mjs')];
    expect(client.size - none.size).toBeLessThanOrEqual(7500);
  });
});
