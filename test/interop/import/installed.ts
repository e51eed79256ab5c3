import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/root';

const SOURCES = [
  'src',
  'dotnet',
  'proto',
  'scripts',
  'api-report.txt',
  'package.json',
  'tsconfig.json',
];

/** The package as a user has it: packed, and installed in a project outside the checkout. */
export class Installed {
  readonly app: string;

  constructor(private readonly folder: string) {
    const copy = join(folder, 'package');
    for (const name of SOURCES) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    const npm = (cwd: string, ...args: string[]) =>
      execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    const tarball = npm(copy, 'pack').trim().split('\n').at(-1)!;
    this.app = join(folder, 'app');
    mkdirSync(this.app);
    writeFileSync(join(this.app, 'package.json'), '{ "private": true }');
    npm(this.app, 'install', '--no-audit', '--no-fund', join(copy, tarball));
  }

  /** Runs `protocontract` in the project. */
  run(...args: string[]) {
    const main = join(this.app, 'node_modules/.bin/protocontract');
    const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
      cwd: this.app,
      env: { ...process.env, PROTOCONTRACT_CACHE: join(this.folder, 'cache') },
      encoding: 'utf8',
    });
    return { code: status, out: stdout, err: stderr };
  }

  /** The text of each file under a folder of the project. */
  files(folder: string): Record<string, string> {
    const entries = readdirSync(join(this.app, folder), { recursive: true, withFileTypes: true });
    const files = entries.filter((entry) => entry.isFile());
    return Object.fromEntries(
      files.map(({ name, parentPath }) => [name, readFileSync(join(parentPath, name), 'utf8')]),
    );
  }
}
