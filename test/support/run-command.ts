import type { Streams } from '../../src/cli/command';
import { dispatch } from '../../src/cli/dispatch';

// Jest cannot follow the `import()` with which main.ts loads a command.
const COMMANDS = Object.fromEntries(
  ['inspect', 'import', 'compile', 'check'].map((name) => [
    name,
    async () => jest.requireActual(`../../src/cli/${name}/run`),
  ]),
);

/** Runs `protocontract` in this process, and gives its exit code. */
export const runCommand = (args: string[], streams: Streams) => dispatch(COMMANDS, args, streams);
