import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/root';

/** Outside test/, so that no other tool walks through its node_modules. */
export const PROJECT = join(ROOT, '.cache/recipes');

export function installLibraries() {
  const lock = join(__dirname, 'package-lock.json');
  const installed = join(PROJECT, 'installed-lock.json');
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(lock))) return;
  rmSync(PROJECT, { recursive: true, force: true });
  mkdirSync(PROJECT, { recursive: true });
  for (const name of ['package.json', 'package-lock.json']) {
    cpSync(join(__dirname, name), join(PROJECT, name));
  }
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync('npm', ['ci', ...flags], { cwd: PROJECT, stdio: 'pipe' });
  cpSync(lock, installed);
}

/** Each command has the name of its Debian package. */
export function installCommands(...commands: string[]) {
  const missing = commands.filter((name) => spawnSync('which', [name]).status !== 0);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) throw new Error(`Install ${missing.join(' and ')}.`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const aptGet = (...args: string[]) => execFileSync('apt-get', args, { env, stdio: 'pipe' });
  aptGet('update');
  aptGet('install', '-y', '--no-install-recommends', ...missing);
}
