import { fail, type Streams } from './command.js';

interface Command {
  /** `args` are all of the arguments, the command's name among them. */
  run(args: string[], streams: Streams): Promise<number>;
}

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['inspect', () => import('./inspect/run.js')],
  ['import', () => import('./import/run.js')],
  ['compile', () => import('./compile/run.js')],
  ['check', () => import('./check/run.js')],
]);

const HELP = `Usage: protocontract COMMAND [options]

Commands:
  inspect [FILE]            Show the fields of a message, with no schema
  import PROJECT --out DIR  Write TypeScript contracts and services for a C# project
  compile INPUT --out FILE  Write serializers that need no eval, for a small bundle
  check INPUT --lock FILE   Check that changed contracts still read their old data

Options:
  -h, --help  Show this help, or that of a command
  --version   Show the version
`;

/** Runs the command that the arguments name, and gives its exit code. */
export async function dispatch(args: string[], streams: Streams): Promise<number> {
  // Options may stand before the command.
  const name = args.includes('--version') ? 'inspect' : args.find((arg) => COMMANDS.has(arg));
  if (name) {
    const command = await COMMANDS.get(name)!();
    // The command's name goes first, so that no command takes it for a file.
    const ordered = [name, ...args.filter((_, index) => index !== args.indexOf(name))];
    return command.run(args.includes('--version') ? ['--version'] : ordered, streams);
  }
  if (args.includes('--help') || args.includes('-h')) {
    streams.stdout.write(HELP);
    return 0;
  }
  const names = [...COMMANDS.keys()].join(', ').replace(/, (\w+)$/, ' or $1');
  const given = args.find((arg) => !arg.startsWith('-')) ?? 'none';
  return fail(streams, `expected the command ${names}, got ${given}. See protocontract --help`);
}
