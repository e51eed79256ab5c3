import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A path in the folder that install.ts made, outside the checkout. */
export const scratch = (...parts: string[]) => join(process.env.PACKAGE_TEST_FOLDER!, ...parts);

export const tool = (path: string) => scratch('tools/node_modules', path);

export const requireTool = (name: string) => createRequire(scratch('tools/package.json'))(name);

/** A user has none of the settings that "npm run" derives from this checkout. */
export const userEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)_/.test(name)),
  );

/** Standard output. Rejects, with all the output, unless the command succeeds. */
export function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const env = userEnvironment();
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, ...args);

export const npm = (cwd: string, ...args: string[]) =>
  run(cwd, 'npm', '--no-audit', '--no-fund', '--prefer-offline', '--no-update-notifier', ...args);

export const TSC_VERSIONS = [5.2, 5, 6, 7];

export const tsc = (version: number, cwd: string, ...args: string[]) =>
  node(cwd, tool(`typescript-${version}/bin/tsc`), ...args);

export function writeJson(path: string, value: object): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(value));
}

export function copyFixture(name: string, to: string): void {
  cpSync(join(__dirname, 'fixtures', name), to, { recursive: true });
}

/** A new folder in a project: `bare` has only the tarball; `server` adds grpc-js and Node's types. */
export const newFolder = (project: 'bare' | 'server' = 'bare') =>
  mkdtempSync(scratch(project, 'case-'));

/** Lets the files of a folder import these tools. */
export function linkTools(folder: string, ...names: string[]): void {
  for (const name of names) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(tool(name), link, 'junction');
  }
}
