// What the commands share: their streams, the reading of arguments, and the way that they fail.
import type { Writable } from 'node:stream';
import { parseArgs, type ParseArgsConfig } from 'node:util';

export interface Streams {
  readonly stdin: NodeJS.ReadableStream & { isTTY?: boolean };
  readonly stdout: Writable;
  readonly stderr: Writable;
}

/** Ends a command that can do none of its work. The message is for the user. */
export class UsageError extends Error {}

export function warn({ stderr }: Streams, line: string): void {
  stderr.write(`protocontract: ${line}\n`);
}

/** Says why a command did nothing, and gives the exit code for that. */
export function fail(streams: Streams, reason: string): number {
  warn(streams, reason);
  return 2;
}

export function refuseUsage(command: string, reason: string): never {
  throw new UsageError(`${reason}. See protocontract ${command} --help`);
}

/** The first of the positionals is the command's name. */
export function splitArguments<Options extends ParseArgsConfig['options']>(
  command: string,
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    return refuseUsage(command, (error as Error).message.split(/\.\s/)[0]);
  }
}
