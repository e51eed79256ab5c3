// The program that describes the inputs once more, with the clock set ahead, and sends its parent the lock.
import type { Request } from './arguments.js';
import type { Lock } from './lock.js';

/** 502 days, 13 hours and 17 minutes, after which the year, quarter, month, day and weekday all differ. */
const LEAD = ((502 * 24 + 13) * 60 + 17) * 60_000;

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

setClockAhead();
// The library is loaded only now, so that it and the inputs know one and the same Date.
import('./current-lock.js')
  .then(({ lockOfInputs }) => lockOfInputs(JSON.parse(process.argv[2]) as Request))
  .then(finish, (error: unknown) => finish((error as Error | undefined)?.message ?? `${error}`));
