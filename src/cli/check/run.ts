import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { UsageError, type Command, type Streams } from '../command.js';
import { findInput, loadInputs } from '../compile/load-inputs.js';
import { escapeUnprintable } from '../print/literals.js';
import { HELP, OPTIONS, parseArguments, type Request } from './arguments.js';
import { isUnsafe, lineOf } from './changes.js';
import { compareLocks } from './compare.js';
import { lockOf } from './describe.js';
import { parseLock, printLock } from './lock-file.js';
import type { Lock } from './lock.js';

/** `protocontract check`. */
export const command: Command<typeof OPTIONS> = {
  help: HELP,
  options: OPTIONS,
  run: (given, streams) => check(parseArguments(given), streams),
};

async function currentLock(request: Request): Promise<Lock> {
  const inputs = [...new Set(request.inputs.map(findInput))].sort();
  const modules = await loadInputs(inputs, resolve(request.lock));
  const { model: name } = request;
  const model =
    name === undefined ? RuntimeTypeModel.default : modules.find((each) => name in each)?.[name];
  if (!(model instanceof RuntimeTypeModel)) {
    throw new UsageError(`no input exports a RuntimeTypeModel named ${name}`);
  }
  const lock = lockOf(modules, model, request.options);
  if ([lock.classes, lock.types, lock.methods].some((table) => Object.keys(table).length > 0))
    return lock;
  throw new UsageError(
    'the inputs export no contract. Export the classes, or name their model with --model',
  );
}

function write(path: string, lock: Lock): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}.tmp`, printLock(lock));
  renameSync(`${path}.${process.pid}.tmp`, path);
}

async function check(request: Request, { stdout }: Streams): Promise<number> {
  const { lock: path, update } = request;
  const say = (line: string): unknown => stdout.write(`${escapeUnprintable(line)}\n`);
  const before = existsSync(path) ? parseLock(readFileSync(path), path) : undefined;
  if (!before && !update) {
    throw new UsageError(`there is no lock at ${path}. Make it with --update, and commit it`);
  }
  const current = await currentLock(request);
  if (!before) {
    write(path, current);
    say(`Wrote ${path}. Commit it.`);
    return 0;
  }

  const { changes, lock } = compareLocks(before, current, request.names);
  const unsafe = changes.filter(isUnsafe);
  for (const change of changes) if (!isUnsafe(change)) say(`Safe: ${lineOf(change)}`);
  for (const change of unsafe) {
    say(
      update ? `Accepted: ${lineOf({ ...change, fix: undefined })}` : `Unsafe: ${lineOf(change)}`,
    );
  }
  const isCurrent = isDeepStrictEqual(JSON.parse(JSON.stringify(lock)), before);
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
