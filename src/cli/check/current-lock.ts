// The lock of the inputs as they are now.
import { fork } from 'node:child_process';
import { extname, join, resolve } from 'node:path';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { UsageError, warn, type Streams } from '../command.js';
import { findInput, loadInputs } from '../compile/load-inputs.js';
import type { Request } from './arguments.js';
import { lockOf } from './describe.js';
import { commonPart } from './initial-values.js';
import { lookUp, type Absence, type Field, type Lock } from './lock.js';

/** Runs the inputs in this process, and describes them. */
export async function lockOfInputs(request: Request): Promise<Lock> {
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

/**
 * The lock with only what every run has in common. An initializer may be the same in all objects of
 * one run, as today's date or a module's random id is, so a second process on another day must agree.
 */
export async function currentLock(request: Request, streams: Streams): Promise<Lock> {
  const lock = await lockOfInputs(request);
  const fields = Object.values(lock.classes).flatMap((each) => Object.values(each.fields));
  if (!fields.some((field) => field.initial !== undefined || field.inSubtypes)) return lock;
  const other = await runAgain(request);
  if (typeof other === 'string') {
    warn(
      streams,
      `an initializer that differs between runs may be taken for a constant, since a second run of the inputs failed: ${other}`,
    );
    return lock;
  }
  for (const [id, { fields }] of Object.entries(lock.classes)) {
    for (const [number, field] of Object.entries(fields)) {
      keepCommonParts(field, lookUp(other.classes, id)?.fields[number] ?? field);
    }
  }
  return lock;
}

function keepCommonParts(field: Field, other: Field): void {
  const keep = (absence: Absence, { initial = null }: Absence): void => {
    absence.initial = commonPart(absence.initial ?? null, initial) ?? undefined;
  };
  for (const [path, absence] of Object.entries(field.inSubtypes ?? {})) {
    keep(absence, other.inSubtypes?.[path] ?? other);
  }
  keep(field, other);
}

/** Gives the lock of a second process, or why there is none. */
function runAgain(request: Request): Promise<Lock | string> {
  return new Promise((done) => {
    // The zone is one that hardly any machine has, so that a local time differs too.
    const child = fork(
      join(__dirname, `second-run${extname(__filename)}`),
      [JSON.stringify(request)],
      {
        env: { ...process.env, TZ: 'Pacific/Marquesas' },
        stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      },
    );
    let result: Lock | string | undefined;
    // An input may send messages of its own, as one does to tell a process manager that it is ready.
    child.on(
      'message',
      (message: { secondRun?: Lock | string }) => (result ??= message?.secondRun),
    );
    child.on('error', (error) => done(error.message));
    child.on('close', (code) => done(result ?? `it exited with ${code}`));
  });
}
