import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fail, refuseUsage, UsageError, warn, type Streams } from '../command.js';
import { HELP, parseArguments, type Inspection } from './arguments.js';
import { report } from './report.js';
import { decodeInput, likelyEncoding } from './text-input.js';

const LINES_PER_WRITE = 4096;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Runs the command, and gives its exit code. */
export async function run(args: string[], streams: Streams): Promise<number> {
  try {
    const request = parseArguments(args);
    if (typeof request === 'object') return await inspect(request, streams);
    streams.stdout.write(request === 'help' ? HELP : `${version()}\n`);
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return fail(streams, error.message);
  }
}

function version(): string {
  return (createRequire(__filename)('protocontract/package.json') as { version: string }).version;
}

async function inspect({ file, encoding, style }: Inspection, streams: Streams): Promise<number> {
  const input = await readInput(file, streams.stdin);
  let code = 0;
  let isFirst = true;
  let hint: string | undefined;
  const bytes = decodeInput(input, encoding);
  for (const piece of report(bytes, style)) {
    if ('problem' in piece) {
      warn(streams, piece.problem);
      hint ??= piece.hint;
      code = 1;
    } else if (piece.lines.length > 0) {
      await writeLines(streams.stdout, isFirst ? piece.lines : ['', ...piece.lines]);
      isFirst = false;
    }
  }
  const likely = bytes === input && likelyEncoding(input);
  if (likely) warn(streams, `the input looks like ${likely} text. If it is, add --${likely}`);
  else if (hint) warn(streams, `the input looks like ${hint}`);
  return code;
}

async function readInput(file: string | undefined, stdin: Streams['stdin']): Promise<Buffer> {
  if (file === undefined && stdin.isTTY) {
    refuseUsage('inspect', 'expected a file, or input through a pipe');
  }
  try {
    return await (file === undefined ? buffer(stdin) : readFile(file));
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const reason = FILE_PROBLEMS[code] ?? message;
    throw new UsageError(`cannot read ${file ?? 'standard input'}: ${reason}`);
  }
}

/** Waits for each write, so that a slow reader does not make the output pile up. */
async function writeLines(stream: Writable, lines: string[]): Promise<void> {
  for (let at = 0; at < lines.length && stream.writable; at += LINES_PER_WRITE) {
    const text = `${lines.slice(at, at + LINES_PER_WRITE).join('\n')}\n`;
    await new Promise((resolve) => stream.write(text, resolve));
  }
}
