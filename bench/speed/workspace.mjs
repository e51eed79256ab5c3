import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
export const textOf = (relative) => readFileSync(pathOf(relative), 'utf8');

/** Writes a file inside the package, from where 'protocontract' means the built package. */
export function writeScratch(name, contents) {
  mkdirSync(pathOf('../../.cache/bench'), { recursive: true });
  const path = pathOf(`../../.cache/bench/${name}`);
  writeFileSync(path, contents);
  return path;
}

/**
 * Compiles annotated classes with tsc, in the 'legacy' or the 'standard' decorator dialect. It runs
 * in its own process, since the compiler would slow every later garbage collection in this one.
 */
export function compileContracts(name, source, dialect) {
  const path = writeScratch(`${name}.cts`, source);
  const flags = `--ignoreConfig --noCheck --noResolve --target es2022 --module commonjs --experimentalDecorators ${dialect === 'legacy'}`;
  execFileSync(process.execPath, [
    require.resolve('typescript/lib/tsc.js'),
    ...flags.split(' '),
    path,
  ]);
  return path.replace(/cts$/, 'cjs');
}
