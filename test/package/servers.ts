import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { userEnvironment } from './scratch';

/** For a server that does not say which port it got. */
export async function freePort(): Promise<string> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await promisify(server.close.bind(server))();
  return String(port);
}

/** Runs a command until `use` is done, which starts when the command has printed `ready`. */
export async function whileRunning<T>(
  cwd: string,
  [command, ...args]: string[],
  ready: RegExp,
  use: () => Promise<T>,
): Promise<T> {
  // It leads a process group, so that its own children end with it.
  const child = spawn(command, args, { cwd, env: userEnvironment(), detached: true });
  const closed = once(child, 'close');
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  try {
    for (const deadline = Date.now() + 180_000; !ready.test(log); await setTimeout(100)) {
      if (!isRunning() || Date.now() > deadline) throw new Error('It did not start.');
    }
    return await use();
  } catch (error) {
    const message = `${(error as Error).message}\n\n${command} ${args.join(' ')}:\n${log}`;
    throw new Error(message, { cause: error });
  } finally {
    // Ctrl-C comes first: a Vite that is killed leaves a lock, which can stop the next one.
    signalGroup(child.pid!, 'SIGINT');
    await Promise.race([closed, setTimeout(5000, undefined, { ref: false })]);
    signalGroup(child.pid!, 'SIGKILL');
    await closed;
  }
}

function signalGroup(leader: number, signal: NodeJS.Signals): void {
  try {
    process.kill(-leader, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Runs a server, with a free port in the place of `PORT`, and gives `use` its address. */
export async function withServer<T>(
  cwd: string,
  command: string,
  ready: RegExp,
  use: (url: string) => Promise<T>,
): Promise<T> {
  const port = await freePort();
  const words = command.replace(/PORT\b(?!=)/, port).split(' ');
  return whileRunning(cwd, words, ready, () => use(`http://127.0.0.1:${port}/`));
}
