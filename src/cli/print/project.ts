// Finds the project that a generated file lands in.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig';

export interface Manifest {
  readonly type?: string;
  readonly scripts?: Record<string, string>;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

export interface Project {
  /** The tsconfig or jsconfig that governs the file, with all that it extends. */
  readonly main?: TsConfigResult;
  /** That one, and those beside it that compile the file too, such as tsconfig.esm.json. */
  readonly builds: readonly TsConfigResult[];
  /** The nearest package.json. */
  readonly manifest: Manifest;
}

function* upwardsFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upwardsFrom(dirname(folder));
}

/** Windows PowerShell writes UTF-16, which TypeScript and buf know by its byte-order mark. */
export function readSettings(path: string): string {
  const bytes = readFileSync(path);
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'feff') bytes.swap16();
  return bytes.toString(mark === 'feff' || mark === 'fffe' ? 'utf16le' : 'utf8');
}

/** get-tsconfig reads only UTF-8, but asks its cache first, also for each file that is extended. */
class DecodedFiles extends Map<string, string> {
  override get(key: string): string | undefined {
    const path = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    return path === undefined ? super.get(key) : readSettings(path);
  }
}

const read = (path: string): TsConfigResult => ({
  path,
  config: parseTsconfig(path, new DecodedFiles()),
});

/** The major version of the TypeScript that is installed for a tsconfig, if there is one. */
export function typeScriptVersionFor({ path }: TsConfigResult): number | undefined {
  try {
    const { version } = createRequire(path)('typescript/package.json') as { version: string };
    return parseInt(version);
  } catch {
    return undefined;
  }
}

/** A reference may be to a file that a framework has yet to write. */
function readIfSound(path: string): TsConfigResult[] {
  try {
    return [read(path)];
  } catch {
    return [];
  }
}

const covers = (tsconfig: TsConfigResult, file: string): boolean =>
  !!createFilesMatcher(tsconfig)(file);

function withReferences(root: TsConfigResult): TsConfigResult[] {
  const found = new Map([[root.path, root]]);
  // A Map's iterator also visits what is added on the way.
  for (const { path, config } of found.values()) {
    for (const reference of config.references ?? []) {
      const target = resolve(dirname(path), reference.path);
      const file = target.endsWith('.json') ? target : join(target, 'tsconfig.json');
      if (!found.has(file)) for (const each of readIfSound(file)) found.set(file, each);
    }
  }
  return [...found.values()];
}

function findConfig(file: string, packageFolder: string | undefined): TsConfigResult | undefined {
  for (const folder of upwardsFrom(dirname(file))) {
    const path = ['tsconfig.json', 'jsconfig.json']
      .map((name) => join(folder, name))
      .find(existsSync);
    if (!path) continue;
    const root = read(path);
    const all = withReferences(root);
    const covering = (name: string) => all.find((each) => covers(each, name));
    const isAbovePackage = !!packageFolder && folder.length < packageFolder.length;
    if (isAbovePackage) return covering(file);
    // A file that no `include` names is still compiled, with the sources that import it.
    const onlyRefers = all.length > 1 && root.config.files?.length === 0;
    return covering(file) ?? covering(join(folder, 'src/a.ts')) ?? (onlyRefers ? undefined : root);
  }
  return undefined;
}

/** The file need not exist. Throws if the nearest tsconfig or package.json cannot be read. */
export function findProject(path: string): Project {
  const file = resolve(path);
  const packageFolder = [...upwardsFrom(dirname(file))].find((folder) =>
    existsSync(join(folder, 'package.json')),
  );
  const text = packageFolder ? readFileSync(join(packageFolder, 'package.json'), 'utf8') : '{}';
  const manifest = JSON.parse(text.trim()) as Manifest;
  const main = findConfig(file, packageFolder);
  if (!main) return { builds: [], manifest };
  const others = readdirSync(dirname(main.path))
    .filter((name) => /^tsconfig[.-].+\.json$/.test(name) && !/\bbase\b/.test(name))
    .flatMap((name) => readIfSound(join(dirname(main.path), name)))
    .filter((each) => covers(each, file));
  return { main, builds: [main, ...others], manifest };
}
