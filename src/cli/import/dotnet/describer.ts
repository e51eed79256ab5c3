import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { UsageError } from '../../command.js';

/** The running C# program, which has loaded the user's assembly. dotnet/Program.cs is its side. */
export interface Describer {
  ask<Result>(request: object): Promise<Result>;
  stop(): Promise<void>;
}

/** How much to keep of what the user's code prints, for the case that it ends the program. */
const KEPT_OUTPUT = 4000;

export function startDescriber(program: string): Describer {
  const child = spawn('dotnet', [program]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ended = new Promise((done) => child.on('close', (code, signal) => done(code ?? signal)));
  let printed = '';
  const keep = (text: unknown): string => (printed = `${printed}${text}`.slice(-KEPT_OUTPUT));
  child.stderr.on('data', keep);
  child.on('error', keep);
  child.stdin.on('error', keep);

  return {
    async ask(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      for (let line; !(line = await lines.next()).done;) {
        // Native code, or a logger with a stream of its own, can still write here.
        const start = line.value.search(/\{"(result|failure)":/);
        if (start < 0) continue;
        const { result, failure } = JSON.parse(line.value.slice(start));
        if (failure === undefined) return result;
        throw new UsageError(failure);
      }
      const reason = `dotnet ended with ${await ended} while it ran the assembly's code`;
      throw new UsageError(`${reason}\n${printed}`.trim());
    },
    async stop() {
      child.stdin.end();
      await ended;
    },
  };
}
