import { cpSync, existsSync, mkdtempSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installChromium } from '../support/chromium';
import cleanUp from './clean-up';
import { npm, run, scratch, writeJson } from './scratch';

const checkout = join(__dirname, '../..');

/** A repository of the files as they are now, so that edits count and dist/ is left alone. */
async function createRepository(): Promise<void> {
  const files = await run(checkout, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of files.split('\0')) {
    const source = join(checkout, file);
    if (file && existsSync(source)) cpSync(source, scratch('repository', file));
  }
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgSign=false'];
  const git = (...args: string[]) =>
    run(scratch('repository'), 'git', ...settings.flatMap((setting) => ['-c', setting]), ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '-qm', 'Copy the working tree');
}

async function installTarball(): Promise<void> {
  await createRepository();
  symlinkSync(join(checkout, 'node_modules'), scratch('repository/node_modules'), 'junction');
  const packed = await npm(scratch('repository'), 'pack', '--pack-destination', scratch());
  const tarball = scratch('protocontract.tgz');
  cpSync(scratch(packed.trim().split('\n').at(-1)!), tarball);

  const projects = { bare: [], server: ['@grpc/grpc-js@1.14.7', '@types/node@20.19.43'] };
  for (const [name, others] of Object.entries(projects)) {
    writeJson(scratch(name, 'package.json'), { private: true });
    await npm(scratch(name), 'install', tarball, ...others);
  }
}

async function installTools(): Promise<void> {
  cpSync(join(__dirname, 'tools'), scratch('tools'), { recursive: true });
  await npm(scratch('tools'), 'ci', '--ignore-scripts');
  // Its script installs the package that has the binary for this platform.
  await npm(scratch('tools'), 'rebuild', 'node');
}

export default async function install(): Promise<void> {
  process.env.PACKAGE_TEST_FOLDER = mkdtempSync(join(tmpdir(), 'protocontract-'));
  Object.assign(process.env, {
    DO_NOT_TRACK: '1',
    DENO_NO_UPDATE_CHECK: '1',
    DENO_DIR: scratch('deno-cache'),
    BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0',
  });
  const results = await Promise.allSettled([installTarball(), installTools(), installChromium()]);
  const failure = results.find((result) => result.status === 'rejected');
  if (failure) {
    cleanUp();
    throw failure.reason;
  }
}
