import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './root';

/** Bundles the plugin from its source into a folder, and returns the script's path. */
export function bundlePlugin(folder: string): string {
  const outfile = join(folder, 'plugin.cjs');
  const entryPoints = [join(ROOT, 'src/cli/plugin/main.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', target: 'node20' });
  return outfile;
}

/** Runs buf. A failure is thrown with what buf printed. */
export function buf(args: string[], input?: string | Uint8Array): Buffer {
  const launcher = require.resolve('@bufbuild/buf/bin/buf');
  return execFileSync(process.execPath, [launcher, ...args], { input, stdio: 'pipe' });
}

/** Has buf run the plugin on the .proto files under `input`. */
export function bufGenerate(plugin: string, input: string, out: string, opt: string[] = []): void {
  const plugins = [{ local: [process.execPath, plugin], out, opt, strategy: 'all' }];
  buf(['generate', input, '--template', JSON.stringify({ version: 'v2', plugins })]);
}
