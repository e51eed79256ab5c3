import { Fault, tooLarge } from '../../errors/fault.js';
import { asBytes, dataViewOf } from '../../wire/bytes.js';
import { decodeUtf8 } from '../../wire/read-string.js';
import type { Limits } from '../../wire/limits.js';
import { checkSize, type Budget } from '../budget.js';

const BYTE_ORDER_MARK = 0xfeff;

// A call takes only so many arguments.
const CHUNK = 8192;

/** Text, or bytes in UTF-8, UTF-16 or UTF-32, without its byte-order mark. */
export function textOf(input: unknown, limits: Limits, budget: Budget, fixForObjects = ''): string {
  let text;
  if (typeof input === 'string') {
    checkSize((text = input), limits);
  } else {
    const bytes = bytesOf(input, fixForObjects);
    if (bytes.length > limits.maxMessageSize) tooLarge(bytes.length, limits.maxMessageSize);
    // One character beyond Latin-1 gives all the others two bytes too.
    const isWide = budget.isSlight(bytes.length * 2) || hasHighByte(bytes);
    budget.spend(bytes.length * (isWide ? 2 : 1));
    text = decode(bytes);
  }
  return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
}

/** Such as `line 3, column 14`. */
export function placeOf(text: string, pos: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < pos; at++) {
    if (text[at] !== '\n' && (text[at] !== '\r' || text[at + 1] === '\n')) continue;
    line++;
    lineStart = at + 1;
  }
  return `line ${line}, column ${pos - lineStart + 1}`;
}

function hasHighByte(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] > 127) return true;
  return false;
}

function bytesOf(input: unknown, fix: string): Uint8Array {
  try {
    return asBytes(input);
  } catch (error) {
    if (!(error instanceof Fault) || (input as Blob | undefined)?.arrayBuffer) throw error;
    error.reason = error.reason.replace('expected', 'expected a string,') + fix;
    throw error;
  }
}

/** The text starts with an ASCII character, so without a mark the zeros around it show the encoding. */
function decode(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0 && second === 0) return decodeUnits(bytes, 4, false);
  if (first === 0 || (first === 0xfe && second === 0xff)) return decodeUnits(bytes, 2, false);
  if (second === 0 || (first === 0xff && second === 0xfe)) {
    return decodeUnits(bytes, third === 0 && fourth === 0 ? 4 : 2, true);
  }
  try {
    return decodeUtf8(bytes, 0, bytes.length);
  } catch (error) {
    if (error instanceof Fault) {
      error.reason = `the input is not UTF-8 or UTF-16. Save it as UTF-8, or decode it and pass the text (line ${firstBadLine(bytes)})`;
    }
    throw error;
  }
}

function firstBadLine(bytes: Uint8Array): number {
  let line = 1;
  try {
    for (let start = 0, end; (end = bytes.indexOf(10, start)) >= 0; start = end + 1, line++) {
      decodeUtf8(bytes, start, end);
    }
  } catch {
    // This is the line.
  }
  return line;
}

function decodeUnits(bytes: Uint8Array, size: 2 | 4, isLittleEndian: boolean): string {
  const refuse = (): never => {
    throw new Fault(
      'MALFORMED',
      `the input starts as UTF-${size * 8}, but is cut short or is no text`,
    );
  };
  if (bytes.length % size !== 0) refuse();
  const view = dataViewOf(bytes);
  let text = '';
  for (let pos = 0; pos < bytes.length;) {
    const codes = [];
    for (; pos < bytes.length && codes.length < CHUNK; pos += size) {
      const code =
        size === 2 ? view.getUint16(pos, isLittleEndian) : view.getUint32(pos, isLittleEndian);
      codes.push(code > 0x10ffff ? refuse() : code);
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}
