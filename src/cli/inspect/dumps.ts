import { DEFAULT_OPTIONS } from '../../model/options.js';
import { UsageError } from '../command.js';

// Two spaces end the bytes of xxd. hexdump -C has two in the middle of its sixteen.
const XXD_LINE = /^(?:0x)?([\da-f]+): +((?:[\da-f]{2} ?)*[\da-f]{2})(?: {2,}(.*))?$/i;
const HEXDUMP_LINE = /^([\da-f]+)(?: {2,}((?:[\da-f]{2} {1,2}){0,15}[\da-f]{2})(?: {2,}(.*))?)?$/i;

/** Whether the text starts with the offset of a dump. Offsets are hex too, and pass for bytes. */
export function isDump(text: string): boolean {
  return /^(?:0x)?0{4,}(?::\s|\s\s+[\da-f]{2}\s)/i.test(text);
}

/** Reads the output of `xxd` or `hexdump -C`, and checks it against its offsets and its text. */
export function parseDump(text: string): Buffer {
  const rows: Buffer[] = [];
  let size = 0;
  let repeats = false;
  const lines = text.replace(/[\xa0\u202f]/g, ' ').split(/\r\n?|\n/);
  for (const [index, untrimmed] of lines.entries()) {
    // eslint-disable-next-line no-control-regex
    const line = untrimmed.replace(/[\x1a\u200b]/g, '').trim();
    repeats ||= line === '*';
    if (line === '' || line === '*') continue;
    const [, offsetText, hex = '', beside] =
      XXD_LINE.exec(line) ??
      HEXDUMP_LINE.exec(line) ??
      refuse(index, 'expected an offset, then bytes in hex');
    const offset = parseInt(offsetText, 16);
    if (repeats && offset > size && offset <= DEFAULT_OPTIONS.maxMessageSize) {
      rows.push(Buffer.alloc(offset - size, rows.at(-1)));
    } else if (offset !== size) {
      refuse(index, `expected the offset ${size.toString(16)}, got ${offset.toString(16)}`);
    }
    const row = Buffer.from(hex.replaceAll(' ', ''), 'hex');
    if (beside && !isTextOf(row, beside)) {
      refuse(index, 'the bytes differ from the text beside them. Use xxd with no options');
    }
    rows.push(row);
    size = offset + row.length;
    repeats = false;
  }
  if (repeats) refuse(lines.length - 1, 'the dump ends in a *, with no offset after it');
  return Buffer.concat(rows);
}

/** By letters and digits alone, as dumps differ in how they show the rest. `xxd -e` fails this. */
function isTextOf(row: Buffer, beside: string): boolean {
  const letters = (text: string): string => text.replace(/[^a-z\d]/gi, '');
  return letters(row.toString('latin1')) === letters(beside);
}

function refuse(index: number, reason: string): never {
  throw new UsageError(`cannot read the dump at line ${index + 1}: ${reason}`);
}
