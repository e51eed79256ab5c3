// The runner of all commands. It alone deals with help, the version, usage errors and exit code 2.
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { ModelError } from '../errors/errors.js';
import { ArgumentError, refuse, UsageError, warn, type Command, type Streams } from './command.js';
import { StyleError } from './print/style.js';

/** A loader for each command, by its name, so that a run loads only the one that it needs. */
type Commands = Record<string, () => Promise<{ command: Command }>>;

const HELP = `Usage: protocontract COMMAND [options]

Commands:
  inspect [FILE]            Show the fields of a message, with or without a schema
  import PROJECT --out DIR  Write TypeScript contracts and services for a C# project
  compile INPUT --out FILE  Write serializers that need no eval, for a small bundle
  check INPUT --lock FILE   Check that changed contracts still read their old data

Options:
  -h, --help  Show this help, or that of a command
  --version   Show the version
`;

function version(): string {
  return (createRequire(__filename)('protocontract/package.json') as { version: string }).version;
}

function show({ stdout }: Streams, text: string): number {
  stdout.write(text);
  return 0;
}

function runWithoutCommand(known: string[], args: string[], streams: Streams): number {
  if (args.includes('--help') || args.includes('-h')) return show(streams, HELP);
  const names = known.join(', ').replace(/, (\w+)$/, ' or $1');
  const given = args.find((arg) => !arg.startsWith('-')) ?? 'none';
  return refuse(`expected the command ${names}, got ${given}`);
}

async function runCommand(command: Command, raw: string[], streams: Streams): Promise<number> {
  const options = { ...command.options, help: { type: 'boolean', short: 'h' } } as const;
  let parsed;
  try {
    parsed = parseArgs({ args: raw, options, allowPositionals: true });
  } catch (error) {
    // Node's later sentences explain how to pass an argument that starts with a dash.
    refuse((error as Error).message.split(/\.\s/)[0]);
  }
  if (parsed.values.help) return show(streams, command.help);
  return command.run({ ...parsed, raw }, streams);
}

/** Whether the user can mend the cause. Any other error is a bug, and keeps its stack. */
const isForUser = (error: unknown): error is Error =>
  error instanceof UsageError ||
  error instanceof ModelError ||
  error instanceof StyleError ||
  (error instanceof Object && 'syscall' in error);

/** Runs the command that the arguments name, and gives its exit code. */
export async function dispatch(
  commands: Commands,
  args: string[],
  streams: Streams,
): Promise<number> {
  if (args.includes('--version')) return show(streams, `${version()}\n`);
  // Options may stand before the command.
  const at = args.findIndex((arg) => Object.hasOwn(commands, arg));
  try {
    if (at < 0) return runWithoutCommand(Object.keys(commands), args, streams);
    const { command } = await commands[args[at]]();
    return await runCommand(command, [...args.slice(0, at), ...args.slice(at + 1)], streams);
  } catch (error) {
    if (!isForUser(error)) throw error;
    const help = `. See protocontract ${at < 0 ? '' : `${args[at]} `}--help`;
    warn(streams, error.message + (error instanceof ArgumentError ? help : ''));
    return 2;
  }
}
