import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { ROOT } from '../support/root';
import type { Sample } from './samples';

/** Gives what the program prints, and rejects if it fails. */
export async function node(script: string, args: string[] = [], variables = {}) {
  const loopback = { no_grpc_proxy: '127.0.0.1', no_proxy: '127.0.0.1' };
  const env = { ...process.env, FORCE_COLOR: '0', ...loopback, ...variables };
  const options = { env, timeout: 110_000 };
  return (await promisify(execFile)(process.execPath, [script, ...args], options)).stdout;
}

/** Writes the samples that are fenced as `file=name` or `recipe=name`, for others to import. */
export function writeNamedFiles(folder: string, samples: readonly Sample[]) {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const { kind, source } of samples) {
    const name = /^(?:file|recipe)=(.*)/.exec(kind)?.[1];
    if (name) writeFileSync(join(folder, name), source);
  }
}

/** Builds the entry points into `out`, against src/. `include` is what `typeErrorsIn` will check. */
export async function buildSamples(
  folder: string,
  entryPoints: string[],
  include: string[],
  options = {},
) {
  const tsconfig = join(folder, 'tsconfig.json');
  const paths = {
    protocontract: [join(ROOT, 'src/index.ts')],
    'protocontract/*': [join(ROOT, 'src/*/index.ts')],
  };
  const compilerOptions = { rootDir: ROOT, noEmit: true, noUnusedLocals: false, paths, ...options };
  writeFileSync(
    tsconfig,
    JSON.stringify({ extends: join(ROOT, 'tsconfig.json'), compilerOptions, include }),
  );
  // One build for all: a process that compiles the library for itself is several times slower.
  await build({
    entryPoints: entryPoints.map((name) => join(folder, name)),
    outdir: join(folder, 'out'),
    tsconfig,
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    keepNames: true,
    logLevel: 'silent',
  });
}

/** The errors under both kinds of decorator, as text. */
export const typeErrorsIn = (folder: string) =>
  node(join(__dirname, 'type-check.mjs'), [join(folder, 'tsconfig.json')]);
