import { Fault, tooLarge } from '../../errors/fault.js';
import { asBytes, dataViewOf } from '../../wire/bytes.js';
import { decodeUtf8 } from '../../wire/read-string.js';
import type { Limits } from '../../wire/reader.js';
import { checkSize } from '../text-size.js';

const BYTE_ORDER_MARK = 0xfeff;

// A call takes only so many arguments.
const CHUNK = 8192;

/** Text, or bytes in UTF-8, UTF-16 or UTF-32, without its byte-order mark. */
export function textOf(input: unknown, limits: Limits): string {
  let text;
  if (typeof input === 'string') {
    checkSize((text = input), limits);
  } else {
    const bytes = bytesOf(input);
    if (bytes.length > limits.maxMessageSize) tooLarge(bytes.length, limits.maxMessageSize);
    text = decode(bytes);
  }
  return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
}

function bytesOf(input: unknown): Uint8Array {
  try {
    return asBytes(input);
  } catch (error) {
    if (!(error instanceof Fault) || (input as Blob | undefined)?.arrayBuffer) throw error;
    error.reason = `${error.reason.replace('expected', 'expected a string,')}. For parsed JSON, call fromJson`;
    throw error;
  }
}

/** JSON starts with an ASCII character, so without a mark the zeros around it show the encoding. */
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
      error.reason =
        'the input is not UTF-8 or UTF-16. Save it as UTF-8, or decode it and pass the text';
    }
    throw error;
  }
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
