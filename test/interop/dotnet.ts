import { spawn, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';

export interface DotnetProgram {
  writeLine(line: string): void;
  /** The next line of standard output. Rejects, with standard error, if the program has ended. */
  readLine(): Promise<string>;
  stop(): Promise<void>;
}

const assemblies = new Map<string, string>();

/** Builds the C# project in a folder, given relative to this one, and returns its assembly's path. */
export function buildProject(folder: string): string {
  const directory = resolve(__dirname, folder);
  const built = assemblies.get(directory);
  if (built) return built;

  const project = readdirSync(directory).find((file) => file.endsWith('.csproj'));
  if (!project) throw new Error(`There is no .csproj file in ${directory}.`);

  // Build servers would outlive the test run.
  const options = ['-c', 'Release', '-o', 'bin', '-v', 'quiet', '--disable-build-servers'];
  const build = spawnSync('dotnet', ['build', project, ...options], {
    cwd: directory,
    env: process.env,
    encoding: 'utf8',
  });
  if (build.error) {
    throw new Error(
      `Cannot run "dotnet" (${build.error.message}). This needs the .NET 10 SDK on the PATH: ` +
        'https://dotnet.microsoft.com/download. "npm test" does not.',
    );
  }
  if (build.status !== 0) {
    throw new Error(`Cannot build ${project}:\n${build.stdout}${build.stderr}`);
  }

  const assembly = join(directory, 'bin', `${basename(project, '.csproj')}.dll`);
  assemblies.set(directory, assembly);
  return assembly;
}

/** Builds and starts a C# project. The caller must `stop()` it. */
export function startProject(
  folder: string,
  { args = [], env = {} }: { args?: string[]; env?: NodeJS.ProcessEnv } = {},
): DotnetProgram {
  const child = spawn('dotnet', [buildProject(folder), ...args], {
    env: { ...process.env, ...env },
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ended = new Promise((done) => child.on('close', (code, signal) => done(code ?? signal)));

  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  child.stdin.on('error', (error) => (errors += `\n${error.message}`));

  return {
    writeLine: (line) => void child.stdin.write(`${line}\n`),
    async readLine() {
      const { done, value } = await lines.next();
      if (done) throw new Error(`${folder} ended (${await ended}):\n${errors}`);
      return value;
    },
    async stop() {
      child.kill();
      await ended;
    },
  };
}
