import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { UsageError } from '../../command.js';
import type { Request } from '../arguments.js';
import { dotnet, failure } from './command.js';

export interface Built {
  /** Of the assembly or the solution, with its extension. */
  readonly name: string;
  readonly assemblies: readonly string[];
  /** Where NuGet keeps the packages that a class library's build does not copy. */
  readonly packageFolders: readonly string[];
  /** The projects of a solution that are excluded or cannot be built, by the names of their files. */
  readonly unbuilt: readonly { readonly id: string; readonly reason: string }[];
}

type Progress = (step: string) => void;

const FRAMEWORKS = ['TargetFramework', 'TargetFrameworks'];

const isProject = (path: string): boolean => /\.(cs|fs|vb)proj$/i.test(path);
const isSolution = (path: string): boolean => /\.sln[xf]?$/i.test(path);

/** The full path of the project file, the solution or the assembly that the user means. */
export function findInput(given: string): string {
  const path = resolve(given);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`cannot read ${given}: there is no such file`);
  if (!stats.isDirectory()) {
    if (isProject(path) || isSolution(path) || /\.(dll|exe)$/i.test(path)) return path;
    throw new UsageError(`expected a project file, a solution or a .dll, got ${given}`);
  }
  const names = readdirSync(path).sort();
  const [projects, solutions] = [names.filter(isProject), names.filter(isSolution)];
  const only = [projects, solutions].find(({ length }) => length === 1);
  if (only) return join(path, only[0]);
  const found = [...projects, ...solutions].join(', ') || 'none';
  throw new UsageError(`expected one project or solution in ${given}, found ${found}`);
}

/** Builds a project or a solution as `dotnet build` would. An assembly is taken as it is. */
export async function build(input: string, request: Request, progress: Progress): Promise<Built> {
  if (isSolution(input)) return buildSolution(input, request, progress);
  if (isProject(input)) {
    progress(`Building ${basename(input)}`);
    const project = new Project(input, request);
    return project.build(request.framework ?? newestOf(await project.frameworks()));
  }
  const { stdout } = await dotnet(['nuget', 'locals', 'global-packages', '-l'], dirname(input));
  const folder = /global-packages: (.+)/.exec(stdout)?.[1].trim();
  return builtFrom(input, folder ? [folder] : []);
}

function builtFrom(assembly: string, packageFolders: string[]): Built {
  return { name: basename(assembly), assemblies: [assembly], packageFolders, unbuilt: [] };
}

/** Builds only the projects that use protobuf-net, since the others may need another system. */
async function buildSolution(path: string, request: Request, progress: Progress): Promise<Built> {
  const [folder, name] = [dirname(path), basename(path)];
  const listing = await dotnet(['sln', path, 'list'], folder);
  if (!listing.succeeded) throw failure(`cannot read ${name}`, listing);
  const files = listing.stdout.split(/\r?\n/).map((line) => line.trim().replaceAll('\\', '/'));
  const built: Built[] = [];
  const unbuilt: Built['unbuilt'][number][] = [];
  for (const file of files.filter(isProject).sort()) {
    const id = basename(file);
    if (request.excluded.includes(id)) {
      unbuilt.push({ id, reason: 'it is excluded' });
      continue;
    }
    const project = new Project(resolve(folder, file), request, folder);
    try {
      progress(`Restoring ${id}`);
      const frameworks = await project.frameworksWithProtobufNet();
      if (!frameworks) continue;
      progress(`Building ${id}`);
      const asked = frameworks.find((each) => each === request.framework);
      built.push(await project.build(asked ?? newestOf(frameworks)));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      unbuilt.push({ id, reason: error.message.split(/\n\s*/, 2).join(' ') });
    }
  }
  if (built.length === 0) {
    const reasons = unbuilt.map(({ id, reason }) => `\n  ${id}: ${reason}`).join('');
    throw new UsageError(`found no project in ${name} that uses protobuf-net and builds${reasons}`);
  }
  return {
    name,
    assemblies: built.flatMap(({ assemblies }) => assemblies),
    packageFolders: [...new Set(built.flatMap(({ packageFolders }) => packageFolders))],
    unbuilt,
  };
}

const listOf = (property: string): string[] =>
  property.split(';').flatMap((each) => each.trim() || []);

/** What MSBuild answers to `-getProperty` and `-getItem`. */
interface Evaluated {
  readonly Properties: Readonly<Record<string, string>>;
  readonly Items?: Readonly<Record<string, readonly { Identity: string }[]>>;
}

const frameworksOf = ({ Properties }: Evaluated): string[] =>
  Properties.TargetFramework ? [] : listOf(Properties.TargetFrameworks);

class Project {
  private readonly settings: readonly string[];

  constructor(
    private readonly path: string,
    { configuration }: Request,
    solutionFolder?: string,
  ) {
    this.settings = [
      ...(configuration ? [`-p:Configuration=${configuration}`] : []),
      ...(solutionFolder ? [`-p:SolutionDir=${join(solutionFolder, sep)}`] : []),
    ];
  }

  /** Those to choose from, which are none if it has only one. */
  async frameworks(): Promise<string[]> {
    return frameworksOf(await this.query(['msbuild'], FRAMEWORKS));
  }

  /** The same, or undefined if it uses no protobuf-net, not even through what it references. */
  async frameworksWithProtobufNet(): Promise<string[] | undefined> {
    const restore = ['msbuild', '-t:Restore', '-nodeReuse:false'];
    const evaluated = await this.query(restore, [...FRAMEWORKS, 'ProjectAssetsFile']);
    // A project from before PackageReference has no file of assets.
    const files = [this.path, evaluated.Properties.ProjectAssetsFile].filter((file) =>
      existsSync(file),
    );
    if (!files.some((file) => /["']protobuf-net\b/i.test(readFileSync(file, 'utf8'))))
      return undefined;
    return frameworksOf(evaluated);
  }

  async build(framework: string | undefined): Promise<Built> {
    // Build servers would outlive the command.
    const options = [
      '-t:Build',
      '--disable-build-servers',
      ...(framework ? ['-f', framework] : []),
    ];
    const { Properties, Items } = await this.query(
      ['build', ...options, '-getItem:_ResolvedProjectReferencePaths'],
      ['TargetPath', 'NuGetPackageFolders'],
    );
    const assembly = Properties.TargetPath;
    const built = builtFrom(assembly, listOf(Properties.NuGetPackageFolders));
    if (existsSync(assembly.replace(/\w+$/, 'deps.json'))) return built;
    // For the .NET Framework, no such file says which of the assemblies beside it are projects.
    const referenced = (Items?._ResolvedProjectReferencePaths ?? [])
      .map(({ Identity }) => join(dirname(assembly), basename(Identity)))
      .filter((file) => existsSync(file));
    return { ...built, assemblies: [assembly, ...referenced] };
  }

  private async query(command: string[], names: string[]): Promise<Evaluated> {
    const args = [...command, this.path, ...this.settings, `-getProperty:${names}`];
    const outcome = await dotnet(args, dirname(this.path));
    if (!outcome.succeeded) throw failure(`the build of ${basename(this.path)} failed`, outcome);
    return JSON.parse(outcome.stdout.slice(outcome.stdout.search(/^\{/m)));
  }
}

/** Prefers what today's runtime loads best: .NET, then .NET Standard, then the rest. */
export function newestOf(frameworks: readonly string[]): string | undefined {
  const rank = (name: string): number => {
    const [, family, version] = /^net(coreapp|standard|)(\d+\.\d+)$/.exec(name) ?? [];
    return version ? +version + (family === 'standard' ? 0 : 10) : 0;
  };
  return frameworks.filter(Boolean).sort((a, b) => rank(b) - rank(a))[0];
}
