import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { requireTool, tool } from './scratch';

/** npm installs only this platform's package of a scope, so no install script has to find it. */
const binaryIn = (scope: string, path: string) =>
  readdirSync(tool(scope))
    .map((name) => tool(`${scope}/${name}/${path}`))
    .find(existsSync)!;

export const bun = () => binaryIn('@oven', 'bin/bun');

export const deno = () => binaryIn('@deno', 'deno');

/** It strips types, and runs the tools that need more than the oldest Node that we support. */
export const currentNode = () => tool('node/bin/node');

export interface WorkerOptions {
  /** The default is the latest. From 2025-06-01, a worker may use eval while it starts. */
  compatibilityDate?: string;
  compatibilityFlags?: string[];
  /** The query of the request. */
  query?: string;
}

/**
 * Bundles a module as Wrangler does, runs it in workerd, and gives its answer to one request.
 * Its default export has `fetch`. It can reach this machine only.
 */
export async function runInWorkerd(folder: string, entry: string, options: WorkerOptions = {}) {
  const { default: workerd, compatibilityDate: latest } = requireTool('workerd');
  const { compatibilityDate = latest, compatibilityFlags = [], query = '' } = options;
  requireTool('esbuild').buildSync({
    absWorkingDir: folder,
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['workerd', 'worker', 'browser'],
    outfile: 'worker.bundle.mjs',
  });
  writeFileSync(
    join(folder, 'workerd.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
     const config :Workerd.Config = (
       services = [
         (name = "main", worker = (
           modules = [(name = "main.mjs", esModule = embed "worker.bundle.mjs")],
           compatibilityDate = "${compatibilityDate}",
           compatibilityFlags = ${JSON.stringify(compatibilityFlags)},
         )),
         (name = "internet", network = (allow = ["local"])),
       ],
       sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
     );`,
  );
  const child = spawn(workerd, ['serve', 'workerd.capnp', '--control-fd=3'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr!.on('data', (chunk) => (log += chunk));
  const closed = once(child, 'close');
  let answer: { ok: boolean; text: string } | undefined;
  try {
    // The first line says which port it has got.
    for await (const line of createInterface({ input: child.stdio[3] as Readable })) {
      const response = await fetch(`http://127.0.0.1:${JSON.parse(line).port}/?${query}`);
      answer = { ok: response.ok, text: await response.text() };
      break;
    }
  } finally {
    child.kill('SIGKILL');
    child.stdio[3]!.destroy();
    await closed;
  }
  if (!answer?.ok) throw new Error(`workerd failed: ${answer?.text ?? ''}\n${log}`);
  return answer.text;
}
