import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './root';

/** Runs a program in examples/ and returns what it prints. Throws if it fails. */
export const runExample = (file: string, ...args: string[]) =>
  execFileSync(process.execPath, ['--import', 'tsx', join('examples', file), ...args], {
    cwd: ROOT,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, FORCE_COLOR: '0', no_grpc_proxy: '127.0.0.1' },
    timeout: 50_000,
  });

/** The lines that a program in examples/ prints. */
export const linesOfExample = (file: string) => runExample(file).trimEnd().split('\n');
