import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UsageError, type Command, type Streams } from '../command.js';
import { escapeUnprintable } from '../print/literals.js';
import { HELP, OPTIONS, parseArguments, type Request } from './arguments.js';
import { compareLocks } from './compare.js';
import { isUnsafe, lineOf } from './comparing.js';
import { parseLock, printLock } from './lock-file.js';
import type { Lock } from './lock.js';
import { steadyLock } from './steady-lock.js';

/** `protocontract check`. */
export const command: Command<typeof OPTIONS> = {
  help: HELP,
  options: OPTIONS,
  run: (given, streams) => check(parseArguments(given), streams),
};

function write(path: string, lock: Lock): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}.tmp`, printLock(lock));
  renameSync(`${path}.${process.pid}.tmp`, path);
}

async function check(request: Request, streams: Streams): Promise<number> {
  const { lock: path, update } = request;
  const print = (line: string): unknown => streams.stdout.write(`${escapeUnprintable(line)}\n`);
  const say = (line: string): unknown => request.quiet || print(line);
  const before = existsSync(path) ? parseLock(readFileSync(path), path) : undefined;
  if (!before && !update) {
    throw new UsageError(`there is no lock at ${path}. Make it with --update, and commit it`);
  }
  const current = await steadyLock(request, streams);
  if (!before) {
    write(path, current);
    say(`Wrote ${path}. Commit it.`);
    return 0;
  }

  const { changes, lock } = compareLocks(before, current, request);
  const unsafe = changes.filter(isUnsafe);
  for (const change of changes) if (!isUnsafe(change)) say(`Safe: ${lineOf(change)}`);
  for (const change of unsafe) {
    print(
      update ? `Accepted: ${lineOf({ ...change, fix: undefined })}` : `Unsafe: ${lineOf(change)}`,
    );
  }
  // A lock of an earlier version is left alone until it has something new to record.
  const isCurrent = isDeepStrictEqual(JSON.parse(JSON.stringify(lock)), {
    ...before,
    version: lock.version,
  });
  if (update && !isCurrent) {
    write(path, lock);
    say(`Wrote ${path}.`);
  } else if (unsafe.length > 0 && !update) {
    const [count, them] =
      unsafe.length === 1 ? ['1 change is', 'it'] : [`${unsafe.length} changes are`, 'them'];
    say(
      `${count} not safe. If no stored data or running program depends on ${them}, accept ${them} with --update.`,
    );
    return 1;
  } else {
    say(
      isCurrent
        ? `${path} is up to date.`
        : `Every change is safe. Run the command with --update, so that ${path} guards the new contracts.`,
    );
  }
  return 0;
}
