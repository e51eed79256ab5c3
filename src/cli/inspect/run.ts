import { readFile } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { PrefixStyle } from '../../framing/prefix.js';
import { refuse, UsageError, warn, type Command, type Streams } from '../command.js';
import { HELP, OPTIONS, parseArguments, type Inspection, type Typing } from './arguments.js';
import { printAll, report, type Piece } from './report.js';
import { decodeInput, likelyEncoding } from './text-input.js';
import { TypedView } from './typed.js';

const LINES_PER_WRITE = 4096;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** `protocontract inspect`. */
export const command: Command<typeof OPTIONS> = {
  help: HELP,
  options: OPTIONS,
  run: (given, streams) => inspect(parseArguments(given), streams),
};

async function inspect(
  { file, encoding, style, typing }: Inspection,
  streams: Streams,
): Promise<number> {
  const show = typing ? await typedReport(typing, streams) : report;
  const input = await readInput(file, streams.stdin);
  let code = 0;
  let isFirst = true;
  let hint: string | undefined;
  const bytes = decodeInput(input, encoding);
  for (const piece of show(bytes, style)) {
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

async function typedReport(
  typing: Typing,
  { stdin }: Streams,
): Promise<(bytes: Uint8Array, style: PrefixStyle) => Iterable<Piece>> {
  const view = new TypedView(await readInput(typing.descriptors, stdin), typing);
  const { form } = typing;
  return form === 'table'
    ? (bytes, style) => report(bytes, style, view.fields())
    : (bytes, style) => printAll(bytes, style, (message) => view.print(message, form));
}

async function readInput(file: string | undefined, stdin: Streams['stdin']): Promise<Buffer> {
  if (file === undefined && stdin.isTTY) {
    refuse('expected a file, or input through a pipe');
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
