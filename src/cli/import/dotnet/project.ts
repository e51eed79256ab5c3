import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../../command.js';
import type { Request } from '../arguments.js';
import { dotnet, failure } from './command.js';

export interface Built {
  readonly assembly: string;
  /** Where NuGet keeps the packages that a class library's build does not copy. */
  readonly packageFolders: readonly string[];
}

const isProject = (path: string): boolean => /\.(cs|fs|vb)proj$/i.test(path);

/** The full path of the project file or the assembly that the user means. */
export function findInput(given: string): string {
  const path = resolve(given);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`cannot read ${given}: there is no such file`);
  if (!stats.isDirectory()) {
    if (isProject(path) || /\.(dll|exe)$/i.test(path)) return path;
    throw new UsageError(`expected a project file or a .dll, got ${given}`);
  }
  const projects = readdirSync(path).filter(isProject).sort();
  if (projects.length === 1) return join(path, projects[0]);
  throw new UsageError(`expected one project in ${given}, found ${projects.join(', ') || 'none'}`);
}

/** Builds a project as `dotnet build` would. An assembly is taken as it is. */
export async function build(
  input: string,
  { configuration, framework }: Request,
  progress: (step: string) => void,
): Promise<Built> {
  if (!isProject(input)) {
    const { stdout } = await dotnet(['nuget', 'locals', 'global-packages', '-l'], dirname(input));
    const folder = /global-packages: (.+)/.exec(stdout)?.[1].trim();
    return { assembly: input, packageFolders: folder ? [folder] : [] };
  }
  progress(`Building ${basename(input)}`);
  const query = async (command: string[], names: string[]): Promise<string[]> => {
    const settings = configuration ? [`-p:Configuration=${configuration}`] : [];
    const args = [...command, input, ...settings, `-getProperty:${names}`];
    const outcome = await dotnet(args, dirname(input));
    if (!outcome.succeeded) throw failure(`the build of ${basename(input)} failed`, outcome);
    const { Properties } = JSON.parse(outcome.stdout.slice(outcome.stdout.search(/^\{/m)));
    return names.map((name) => Properties[name]);
  };
  if (!framework) {
    const [single, several] = await query(['msbuild'], ['TargetFramework', 'TargetFrameworks']);
    if (!single) framework = newestOf(several.split(';').map((name) => name.trim()));
  }
  // Build servers would outlive the command.
  const [assembly, folders] = await query(
    ['build', '-t:Build', '--disable-build-servers', ...(framework ? ['-f', framework] : [])],
    ['TargetPath', 'NuGetPackageFolders'],
  );
  return { assembly, packageFolders: folders.split(';').filter(Boolean) };
}

/** Prefers what today's runtime loads best: .NET, then .NET Standard, then the rest. */
export function newestOf(frameworks: readonly string[]): string | undefined {
  const rank = (name: string): number => {
    const [, family, version] = /^net(coreapp|standard|)(\d+\.\d+)$/.exec(name) ?? [];
    return version ? +version + (family === 'standard' ? 0 : 10) : 0;
  };
  return frameworks.filter(Boolean).sort((a, b) => rank(b) - rank(a))[0];
}
