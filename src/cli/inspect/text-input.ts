import { constants } from 'node:buffer';
import { isMessage } from '../../framing/mix-ups.js';
import { UsageError } from '../command.js';
import type { Encoding } from './arguments.js';
import { isDump, parseDump } from './dumps.js';
import { parseLiteral } from './literals.js';
import { LIMITS } from './report.js';

// Editors and web pages leave characters of no width behind, and DOS an end-of-file mark.
const BLANK = '\\s\\x1a\\x85\\u200b';
const BLANK_CHARACTER = new RegExp(`[${BLANK}]`);

// How every pasted form starts. Only such input is worth turning into text as a whole.
const PASTED_START = /^[\w"'`<[{]/;

/** The bytes that the input stands for: the input itself, if it is binary. */
export function decodeInput(input: Buffer, encoding: Encoding): Buffer {
  if (encoding === 'base64') return parseBase64(unquoted(toText(input)));
  if (encoding === 'raw' && !mayBePasted(input)) return input;
  const text = toText(input);
  const pasted = trimmed(text);
  const bytes = isDump(pasted) ? parseDump(text) : parseLiteral(pasted, encoding === 'hex');
  if (bytes) return bytes;
  return encoding === 'hex' ? parseHex(unquoted(text)) : (parseQuoted(input, text) ?? input);
}

function mayBePasted(input: Buffer): boolean {
  if (input.length > constants.MAX_STRING_LENGTH) return false;
  // A tag and a length can both be blanks, as before a string that holds a JSON list.
  if (input[0] <= 0x20 && isMessage(input, LIMITS)) return false;
  return PASTED_START.test(trimmed(toText(input.subarray(0, 4096))));
}

function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && BLANK_CHARACTER.test(text[start])) start++;
  while (start < end && BLANK_CHARACTER.test(text[end - 1])) end--;
  return text.slice(start, end);
}

/** The quotes turn into spaces, so that an error's column stays right. */
function unquoted(text: string): string {
  const [quoted, , inside] = /^(["'`])([^"'`]*)\1[,;]?$/.exec(trimmed(text)) ?? [];
  return quoted ? text.replace(quoted, () => ` ${inside}`) : text;
}

/** With no flag, quoted text is read only if just one of its meanings is a message. */
function parseQuoted(input: Buffer, text: string): Buffer | undefined {
  const inside = unquoted(text);
  if (inside === text || isMessage(input, LIMITS)) return undefined;
  const messages = [parseHex, parseBase64].flatMap((parse) => {
    try {
      return [parse(inside)].filter((bytes) => isMessage(bytes, LIMITS));
    } catch (error) {
      if (error instanceof UsageError) return [];
      throw error;
    }
  });
  return messages.length === 1 ? messages[0] : undefined;
}

/** The flag that the input seems to want. Text can be valid protobuf too, so this only advises. */
export function likelyEncoding(input: Buffer): Encoding | undefined {
  const text = trimmed(unquoted(toText(input.subarray(0, 4096))));
  if (/^(?:0x|\\x|[\da-f\s,:-])+$/i.test(text) && /[\da-f]{2}/i.test(text)) return 'hex';
  return /^[\w+/\r\n-]{4,}={0,2}$/.test(text) && input[0] !== 0x0a ? 'base64' : undefined;
}

/** Hex and base64 are ASCII, so the zero bytes give UTF-16 and UTF-32 away even without a mark. */
export function toText(input: Buffer): string {
  const [a, b, c, d] = input;
  const isBigEndian = a === 0 || (a === 0xfe && b === 0xff);
  if (!isBigEndian && b !== 0 && !(a === 0xff && b === 0xfe)) return input.toString('utf8');
  const isWide = isBigEndian ? a === 0 && b === 0 : c === 0 && d === 0;
  const width = isWide ? 4 : 2;
  const units = Buffer.from(input.subarray(0, input.length - (input.length % width)));
  if (isBigEndian) units[isWide ? 'swap32' : 'swap16']();
  const text = units.toString('utf16le');
  const rest = units.length < input.length ? '\ufffd' : '';
  return (isWide ? text.replace(/([^])\0/g, '$1') : text) + rest;
}

function refuse(text: string, index: number, encoding: Encoding, reason: string): never {
  const lines = text
    .slice(0, index)
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/);
  const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
  throw new UsageError(`the input is not ${encoding} at ${place}: ${reason}`);
}

function unexpected(text: string, index: number): string {
  const code = text.charCodeAt(index);
  const isPrintable = code > 32 && code < 127;
  if (isPrintable) return `unexpected "${text[index]}"`;
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return `unexpected ${name}. For a binary file, leave the flag out`;
}

/** Takes `0a03`, `0a 03`, `0A-03`, `0a:03`, `0x0a, 0x3` and `\x0a\x03`. */
function parseHex(text: string): Buffer {
  const token = new RegExp(`([${BLANK},:-]+)|(0x|\\\\x)?([\\da-f]+)(?!x)`, 'iy');
  let digits = '';
  // Where a byte began that is not whole yet. Only a line break may come before its other half.
  let half: number | undefined;
  const refuseHalf = (): never => refuse(text, half!, 'hex', 'a byte needs two digits');
  for (let index = 0; index < text.length; index = token.lastIndex) {
    const [, gap, prefix, run] =
      token.exec(text) ?? refuse(text, index, 'hex', unexpected(text, index));
    if (half !== undefined && (prefix || (gap && !/[\r\n]/.test(gap)))) refuseHalf();
    if (gap) continue;
    digits += prefix && run.length === 1 ? `0${run}` : run;
    half = digits.length % 2 === 1 ? token.lastIndex - 1 : undefined;
  }
  return half === undefined ? Buffer.from(digits, 'hex') : refuseHalf();
}

/** Node's own decoder skips what it does not understand, so the text is checked first. */
function parseBase64(text: string): Buffer {
  const stray = text.search(new RegExp(`[^\\w+/=${BLANK}-]`));
  if (stray >= 0) refuse(text, stray, 'base64', unexpected(text, stray));
  const padding = text.indexOf('=');
  const body = padding < 0 ? text : text.slice(0, padding);
  if (/[\w+/-]/.test(text.slice(body.length))) {
    refuse(text, padding, 'base64', 'more follows the padding. Pass one value at a time');
  }
  const digits = body.replace(/[^\w+/-]/g, '');
  if (digits.length % 4 === 1) {
    refuse(text, body.trimEnd().length - 1, 'base64', 'it ends in the middle of a byte');
  }
  return Buffer.from(digits, 'base64');
}
