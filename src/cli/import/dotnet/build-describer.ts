import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { dotnet, failure, sdkVersion } from './command.js';

const ASSEMBLY = 'ProtoContract.Describer.dll';

/** Files in the folders above must not reach into this build. */
const ISOLATION = ['DirectoryBuildProps', 'DirectoryBuildTargets', 'DirectoryPackagesProps'].map(
  (name) => `-p:Import${name}=false`,
);

export interface Program {
  readonly path: string;
  /** Removes it, unless it is kept for the next run. */
  release(): void;
}

/** Builds the C# program of this package, once for each SDK, outside the package's folder. */
export async function buildDescriber(progress: (step: string) => void): Promise<Program> {
  const sources = readSources();
  const sdk = await sdkVersion(parse(tmpdir()).root);
  const hash = createHash('sha256').update(JSON.stringify([sdk, ...sources]));
  const kept = join(cacheFolder(), `describer-${hash.digest('hex').slice(0, 16)}`);
  const cached = { path: join(kept, ASSEMBLY), release: () => {} };
  if (existsSync(cached.path)) return cached;

  progress('Building the reader of .NET assemblies');
  const folder = workFolder();
  const release = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    for (const [name, text] of sources) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    writeFileSync(join(folder, 'global.json'), JSON.stringify({ sdk: { version: sdk } }));
    const options = ['-c', 'Release', '-o', 'out', '--disable-build-servers', ...ISOLATION];
    const outcome = await dotnet(['build', ...options], folder);
    if (!outcome.succeeded) throw failure('cannot build the reader of .NET assemblies', outcome);
  } catch (error) {
    release();
    throw error;
  }
  try {
    renameSync(join(folder, 'out'), kept);
  } catch {
    // The cache is read-only, or another run has just filled it.
    return { path: join(folder, 'out', ASSEMBLY), release };
  }
  release();
  return cached;
}

function readSources(): [name: string, text: string][] {
  const root = dirname(createRequire(__filename).resolve('protocontract/package.json'));
  const folder = join(root, 'dotnet');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(cs|csproj|config)$/.test(name) && !/^(bin|obj)\b/.test(name))
    .sort()
    .map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
}

/** The user's own, since a program in a shared folder could be replaced by anyone. */
function cacheFolder(): string {
  const { PROTOCONTRACT_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const parent = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache');
  return resolve(PROTOCONTRACT_CACHE || join(parent, 'protocontract'));
}

function workFolder(): string {
  try {
    mkdirSync(cacheFolder(), { recursive: true });
    return mkdtempSync(join(cacheFolder(), 'building-'));
  } catch {
    return mkdtempSync(join(tmpdir(), 'protocontract-'));
  }
}
