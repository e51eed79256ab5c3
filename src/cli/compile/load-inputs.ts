import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type * as Esbuild from 'esbuild';
import type { TsConfigResult } from 'get-tsconfig';
import type * as TypeScript from 'typescript';
import { UsageError } from '../command.js';
import { findProject } from '../print/index.js';
import {
  ESBUILD_DEFINES,
  ownPlacesPlugin,
  ownPlacesTransformer,
  placeOf,
  PLACE_OF,
  REQUIRE,
} from './places.js';

type Exports = Record<string, unknown>;

export const TYPESCRIPT = /\.[cm]?tsx?$/;
const OWN_PACKAGE = /^protocontract(\/|$)/;

export const withoutExtension = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, '');

/** Replaces the module being written, which an input may import for the model of a service. */
const UNWRITTEN_MODULE = 'exports.model = { for() {} };';

function optionalPeer<T>(name: string, paths: readonly string[]): T | undefined {
  for (const from of [...paths, __filename]) {
    try {
      return createRequire(from)(name) as T;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

/** The inputs get this copy of the package, whose registry is the one that the compiler reads. */
function runCommonJs(
  code: string,
  filename: string,
  module: { exports: Exports },
  load = createRequire(filename) as (id: string) => unknown,
): Exports {
  const require = (id: string): unknown =>
    (OWN_PACKAGE.test(id) ? createRequire(__filename) : load)(id);
  require.resolve = createRequire(filename).resolve;
  const scope = {
    module,
    exports: module.exports,
    require,
    __filename: filename,
    __dirname: dirname(filename),
    [REQUIRE]: require,
    [PLACE_OF]: placeOf,
  };
  // The inner function lets an ES module declare a `require` or a `__dirname` of its own.
  const body = `(function () {${code.replace(/^#!/, '//')}\n})();`;
  compileFunction(body, Object.keys(scope), { filename })(...Object.values(scope));
  return module.exports;
}

async function loadWithEsbuild(
  esbuild: typeof Esbuild,
  paths: readonly string[],
  out: string,
): Promise<Exports[]> {
  const imports: Esbuild.Plugin = {
    name: 'imports',
    setup(build) {
      build.onResolve({ filter: OWN_PACKAGE }, () => ({ external: true }));
      build.onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
        withoutExtension(resolve(resolveDir, path)) === withoutExtension(out)
          ? { path: out, namespace: 'out' }
          : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'out' }, () => ({ contents: UNWRITTEN_MODULE }));
    },
  };
  const contents = paths.map(
    (path, index) => `export * as input${index} from ${JSON.stringify(path)};`,
  );
  const config = configOf(paths[0]);
  const options = {
    stdin: { contents: contents.join('\n'), resolveDir: dirname(paths[0]) },
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    define: ESBUILD_DEFINES,
    keepNames: true,
    write: false,
    logLevel: 'silent',
    plugins: [imports, ownPlacesPlugin],
  } satisfies Esbuild.BuildOptions;
  const tsconfig = config && basename(config.path) !== 'tsconfig.json' ? config.path : undefined;
  const { outputFiles } = await esbuild
    .build({ ...options, tsconfig })
    .catch((error: Esbuild.BuildFailure) => {
      // esbuild cannot read a tsconfig in UTF-16, as TypeScript can, so it then gets what we have read.
      if (!config || !error.errors?.some(({ location }) => location?.file.endsWith('.json')))
        throw error;
      const tsconfigRaw = JSON.stringify(config.config);
      return esbuild.build({ ...options, tsconfigRaw, absWorkingDir: dirname(config.path) });
    });
  const bundle = runCommonJs(outputFiles[0].text, paths[0], { exports: {} });
  return paths.map((_, index) => bundle[`input${index}`] as Exports);
}

/** esbuild and TypeScript's API take the nearest tsconfig.json, even one that only refers to others. */
function configOf(path: string): TsConfigResult | undefined {
  try {
    return findProject(path).main;
  } catch {
    // They report what is wrong with it, if it matters.
    return undefined;
  }
}

function optionsFor(ts: typeof TypeScript, path: string): TypeScript.CompilerOptions {
  const configPath = configOf(path)?.path ?? ts.findConfigFile(dirname(path), ts.sys.fileExists);
  if (!configPath) return {};
  const { config } = ts.readConfigFile(configPath, ts.sys.readFile);
  return ts.parseJsonConfigFileContent(config, ts.sys, dirname(configPath)).options;
}

function loadWithTypeScript(
  ts: typeof TypeScript,
  paths: readonly string[],
  out: string,
  given: TypeScript.CompilerOptions,
): Exports[] {
  const compilerOptions = {
    ...given,
    target: Math.min(given.target ?? Infinity, ts.ScriptTarget.ES2022),
    module: ts.ModuleKind.CommonJS,
    verbatimModuleSyntax: false,
    rewriteRelativeImportExtensions: false,
    esModuleInterop: true,
  };
  const resolution = {
    ...given,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const modules = new Map<string, { exports: Exports }>();
  const load = (path: string): Exports => {
    const known = modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(path, module);
    // An .mts file would stay an ES module.
    const fileName = path.replace(/\.m([jt]s)$/, '.$1');
    const { outputText } = ts.transpileModule(readFileSync(path, 'utf8'), {
      fileName,
      compilerOptions,
      transformers: { after: [ownPlacesTransformer(ts, path)] },
    });
    return runCommonJs(outputText, path, module, (id) => {
      if (withoutExtension(resolve(dirname(path), id)) === withoutExtension(out))
        return runCommonJs(UNWRITTEN_MODULE, out, { exports: {} });
      const found = ts.resolveModuleName(id, path, resolution, ts.sys).resolvedModule;
      const isSource =
        found && TYPESCRIPT.test(found.extension) && !found.extension.startsWith('.d.');
      return isSource ? load(resolve(found.resolvedFileName)) : createRequire(path)(id);
    });
  };
  return paths.map(load);
}

async function loadWithNode(paths: readonly string[]): Promise<Exports[]> {
  const loaded: Exports[] = [];
  for (const path of paths) {
    const namespace = (await import(pathToFileURL(path).href)) as Exports;
    // Node finds the names of a CommonJS module by a guess, so its own object is the better list.
    const commonJs = createRequire(path).cache[path]?.exports as Exports | undefined;
    loaded.push(commonJs && typeof commonJs === 'object' ? commonJs : namespace);
  }
  return loaded;
}

/** Whether Node could not read or find a module, as opposed to running one that threw. */
const isBeyondNode = (error: unknown): boolean =>
  error instanceof SyntaxError ||
  /^ERR_(UNKNOWN_FILE|UNSUPPORTED|MODULE_NOT_FOUND)/.test(
    `${(error as NodeJS.ErrnoException)?.code}`,
  );

/** Undefined where no compiler is installed. */
function loadWithCompiler(
  paths: readonly string[],
  out: string,
): Promise<Exports[]> | Exports[] | undefined {
  // TypeScript 7 is native, and has no transpileModule.
  const found = optionalPeer<typeof TypeScript>('typescript', paths);
  const ts = typeof found?.transpileModule === 'function' ? found : undefined;
  const options = ts && optionsFor(ts, paths[0]);
  // esbuild does not record the types of properties.
  const esbuild = !options?.emitDecoratorMetadata && optionalPeer<typeof Esbuild>('esbuild', paths);
  if (esbuild) return loadWithEsbuild(esbuild, paths, out);
  return ts && loadWithTypeScript(ts, paths, out, options!);
}

async function loadAll(paths: readonly string[], out: string): Promise<Exports[]> {
  const hasTypeScript = paths.some((path) => TYPESCRIPT.test(path));
  const compiled = hasTypeScript && loadWithCompiler(paths, out);
  if (compiled) return compiled;
  try {
    return await loadWithNode(paths);
  } catch (error) {
    if (!isBeyondNode(error)) throw error;
    // JavaScript may have been written for a bundler, or be an ES module in a CommonJS package.
    const esbuild = optionalPeer<typeof Esbuild>('esbuild', paths);
    if (esbuild) return loadWithEsbuild(esbuild, paths, out);
    if (!hasTypeScript) throw error;
    throw new UsageError(
      `a TypeScript input needs esbuild, or typescript before version 7. Run npm install --save-dev esbuild, or name the compiled JavaScript. Node alone says: ${(error as Error).message.split('\n')[0]}`,
    );
  }
}

/** The absolute path of the module that an argument names. A folder stands for its index. */
export function findInput(input: string): string {
  const path = resolve(input);
  if (!existsSync(path)) throw new UsageError(`cannot read ${input}: there is no such file`);
  if (statSync(path).isDirectory()) {
    const index = ['index.ts', 'index.js'].map((name) => join(path, name)).find(existsSync);
    if (index) return index;
    throw new UsageError(`the folder ${input} has no index.ts. Name its modules`);
  }
  if (withoutExtension(path) !== path) return path;
  throw new UsageError(
    `${input} is no TypeScript or JavaScript module. Make classes first: with the plugin for a .proto file, or protocontract import for C#`,
  );
}

/** Runs the inputs, and gives the exports of each. All paths are absolute. */
export async function loadInputs(paths: readonly string[], out: string): Promise<Exports[]> {
  try {
    return await loadAll(paths, out);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    if (`${error}`.includes('Top-level await')) {
      throw new UsageError(
        'an input has a top-level await. Move the contracts to a module without one',
      );
    }
    throw new UsageError(
      `cannot load the inputs: ${(error as Error | undefined)?.message ?? error}`,
    );
  }
}
