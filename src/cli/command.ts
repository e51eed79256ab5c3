// What a command gives to the runner in dispatch.ts, and the ways in which it may fail.
import type { Writable } from 'node:stream';
import type { parseArgs, ParseArgsConfig } from 'node:util';

/** The standard streams of the process, which tests replace. */
export interface Streams {
  readonly stdin: NodeJS.ReadableStream & { isTTY?: boolean };
  readonly stdout: Writable;
  readonly stderr: Writable;
}

type Options = NonNullable<ParseArgsConfig['options']>;

/** What the user typed after the command's name. */
export interface Arguments<Own extends Options> {
  readonly values: ReturnType<typeof parseArgs<{ options: Own }>>['values'];
  readonly positionals: readonly string[];
  /** The same arguments before they were parsed. */
  readonly raw: readonly string[];
}

/** One command. The runner parses its options, shows its help, and reports what it throws. */
export interface Command<Own extends Options = Options> {
  readonly help: string;
  readonly options: Own;
  /** Gives the exit code: 0, or 1 if the command found something wrong in what it was given. */
  run(given: Arguments<Own>, streams: Streams): Promise<number>;
}

/** Ends a command that can do none of its work, with exit code 2. The message is for the user. */
export class UsageError extends Error {}

/** A usage error in the arguments themselves. The runner adds where to find the help. */
export class ArgumentError extends UsageError {}

/** Throws an `ArgumentError`. */
export function refuse(reason: string): never {
  throw new ArgumentError(reason);
}

/** Writes one line to the standard error, under the program's name. */
export function warn({ stderr }: Streams, line: string): void {
  stderr.write(`protocontract: ${line}\n`);
}
