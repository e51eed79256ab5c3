import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);

export const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
export const textOf = (path) => readFileSync(pathOf(path), 'utf8');
export const versionOf = (name) =>
  JSON.parse(textOf(`../../node_modules/${name}/package.json`)).version;

/** A path inside the package, from where 'protocontract' means the built package. */
export const scratchPath = (name) => pathOf(`../../.cache/bench/${name}`);

export function writeScratch(name, contents) {
  const path = scratchPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

export const hashOf = (parts) =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');

/** Calls `build`, unless it has made `path` from the same inputs already. Gives the path. */
export function unlessBuilt(path, inputs, build) {
  const stampPath = `${path}.inputs`;
  const stamp = hashOf([textOf('../../package-lock.json'), ...inputs]);
  if (!existsSync(path) || !existsSync(stampPath) || readFileSync(stampPath, 'utf8') !== stamp) {
    build();
    writeFileSync(stampPath, stamp);
  }
  return path;
}

/** The text of the built package, but for the module whose name ends in `leftOut`. */
export const builtCode = (leftOut) =>
  readdirSync(pathOf('../../dist/cjs'), { recursive: true })
    .filter((file) => file.endsWith('.js') && !(leftOut && file.endsWith(leftOut)))
    .map((file) => textOf(`../../dist/cjs/${file}`))
    .join('');

/**
 * A copy of a column's module, with those that it imports from the scratch folder, in a place where
 * 'protocontract' means the package that is built in `folder`.
 */
export function onOtherBuild(modulePath, folder) {
  const home = `against/${hashOf([resolve(folder)])}/`;
  writeScratch(`${home}package.json`, '{}');
  const link = scratchPath(`${home}node_modules/protocontract`);
  mkdirSync(dirname(link), { recursive: true });
  if (!existsSync(link)) symlinkSync(resolve(folder), link, 'junction');
  const copy = (path) =>
    writeScratch(
      home + relative(scratchPath(''), path),
      readFileSync(path, 'utf8').replace(/(?<=from )"[^"]+"/g, (quoted) => {
        const imported = JSON.parse(quoted);
        return imported.startsWith(scratchPath('')) ? JSON.stringify(copy(imported)) : quoted;
      }),
    );
  return copy(modulePath);
}

export const runNode = (script, ...args) =>
  execFileSync(process.execPath, [script, ...args], { encoding: 'utf8' });

export const buf = (...args) => runNode(require.resolve('@bufbuild/buf/bin/buf'), ...args);

/**
 * Compiles annotated classes to CommonJS: with tsc for the 'legacy' and the 'standard' decorators, or
 * with standard ones as 'esbuild' does under tsx. tsc runs in its own process, since it would slow
 * every later garbage collection in this one.
 */
export function compileContracts(name, source, compiler) {
  const path = writeScratch(`${name}.cts`, source);
  const output = path.replace(/cts$/, 'cjs');
  return unlessBuilt(output, [source, compiler], () => {
    if (compiler === 'esbuild') {
      const options = {
        loader: 'ts',
        format: 'cjs',
        platform: 'node',
        target: 'node20',
        keepNames: true,
      };
      writeFileSync(output, require('esbuild').transformSync(source, options).code);
    } else {
      const flags = `--ignoreConfig --noCheck --noResolve --lib es5 --target es2022 --module commonjs --experimentalDecorators ${compiler === 'legacy'}`;
      runNode(require.resolve('typescript/lib/tsc.js'), ...flags.split(' '), path);
    }
  });
}

/** Runs `protocontract compile` on modules, and gives the path of the one that it wrote. */
export function precompile(name, inputs) {
  const output = scratchPath(name);
  return unlessBuilt(output, [builtCode(), ...inputs.map((path) => readFileSync(path))], () =>
    runNode(pathOf('../../dist/cjs/cli/main.js'), 'compile', ...inputs, '--out', output),
  );
}

/** protobuf.js's static code at its smallest: it encodes and decodes, and does nothing else. */
export function staticCode(name, schemaPath, wrapper) {
  const output = scratchPath(name);
  const without = ['create', 'verify', 'convert', 'delimited', 'typeurl', 'comments', 'beautify'];
  const flags = ['-t', 'static-module', '-w', wrapper, ...without.map((part) => `--no-${part}`)];
  return unlessBuilt(output, [readFileSync(schemaPath), ...flags], () =>
    runNode(require.resolve('protobufjs-cli/bin/pbjs'), ...flags, '-o', output, schemaPath),
  );
}
