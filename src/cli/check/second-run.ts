// Describes the inputs once more, in a process whose clock is set ahead. This file is also that
// process's program, so the build keeps it apart, and it loads the library only when it runs.
import { fork } from 'node:child_process';
import type { Request } from './arguments.js';
import type { Lock } from './lock.js';

/** 502 days, 13 hours and 17 minutes, after which the year, quarter, month, day and weekday all differ. */
const LEAD = ((502 * 24 + 13) * 60 + 17) * 60_000;

/** Gives the lock of a second process, or why there is none. */
export function runAgain(request: Request): Promise<Lock | string> {
  return new Promise((done) => {
    // The zone is one that hardly any machine has, so that a local time differs too.
    const child = fork(__filename, [JSON.stringify(request)], {
      env: { ...process.env, TZ: 'Pacific/Marquesas' },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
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

function setClockAhead(): void {
  const realNow = Date.now;
  Date.now = () => realNow() + LEAD;
  globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
    apply: () => new Date().toString(),
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length > 0 ? args : [Date.now()], newTarget) as object,
  });
}

function finish(secondRun: Lock | string): void {
  // An input may have left a timer or a server running.
  process.send!({ secondRun }, () => process.exit());
}

if (require.main === module) {
  setClockAhead();
  // The library is loaded only now, so that it and the inputs know one and the same Date.
  import('./current-lock.js')
    .then(({ currentLock }) => currentLock(JSON.parse(process.argv[2]) as Request))
    .then(finish, (error: unknown) => finish((error as Error | undefined)?.message ?? `${error}`));
}
