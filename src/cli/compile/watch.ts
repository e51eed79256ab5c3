import { spawn, type ChildProcess } from 'node:child_process';
import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { Streams } from '../command.js';
import type { Request } from './arguments.js';
import { findSources } from './find-sources.js';

/** Polling sees what fs.watch misses: a file that is replaced, not there yet, or on a shared disk. */
const POLL_MILLISECONDS = 100;

function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
  } catch {
    return '';
  }
}

/** Waits for a change and then for a pause, since saving or generating takes several steps. */
async function changeOf(files: readonly string[]): Promise<void> {
  const stamp = (): string => files.map(stampOf).join();
  const first = stamp();
  for (let last = first; ;) {
    await setTimeout(POLL_MILLISECONDS);
    const now = stamp();
    if (now !== first && now === last) return;
    last = now;
  }
}

/**
 * Runs the command with `args` after every change, until a signal ends the process. Each run has a
 * process of its own, because modules load once, and an input may hang or exit.
 */
export async function watch(
  args: string[],
  { inputs, out }: Request,
  streams: Streams,
): Promise<never> {
  let child: ChildProcess | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      child?.kill();
      process.kill(process.pid, signal);
    });
  }
  streams.stdout.write('Watching for changes. Press Ctrl+C to stop.\n');
  for (;;) {
    const change = changeOf(findSources(inputs, out));
    child = spawn(process.execPath, [...process.execArgv, process.argv[1], ...args]);
    child.stdout!.pipe(streams.stdout, { end: false });
    child.stderr!.pipe(streams.stderr, { end: false });
    await change;
    child.kill();
  }
}
