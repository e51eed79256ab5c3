import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

export const findChromium = () =>
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH!.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

export async function installChromium(): Promise<void> {
  if (findChromium()) return;
  if (process.getuid?.() !== 0) throw new Error('Install Chromium, and put it on the PATH.');
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const aptGet = (...args: string[]) =>
    promisify(execFile)('apt-get', args, { env, maxBuffer: 2 ** 26 });
  await aptGet('update');
  await aptGet('install', '-y', '--no-install-recommends', 'chromium');
}
