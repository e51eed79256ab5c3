import { describe } from '../../errors/describe.js';
import { UsageError } from '../command.js';

const LOGGED_HEX = /^<Buffer\b([^>]*)>$|^ArrayBuffer\s*\{\s*\[Uint8Contents\]:\s*<([^>]*)>[^}]*\}$/;
// The key `type` may stand before or after `data`.
const BUFFER_TYPE = /"?type"?:\s*["']Buffer["']/;
const BUFFER_DATA = /^\{[\s,]*"?data"?:\s*(\[[^\]]*\])[\s,]*\}$/;
const INDEXED_JSON = /^\{\s*("0":\s*\d[^{}]*)\}$/;
// The last brackets of a log line or of a statement, after a type that names bytes, if anything.
const LIST = /^([\w\s.=()<>[\]]{0,200}?)(?:\[([^[\]]*)\]|\{([^{}]*)\})\)?[,;]?$/;
const BYTES_TYPE = /^$|byte|uint8|buffer|int8array/i;

/**
 * Reads bytes as a log or a program spells them: `<Buffer 08 01>`, `Uint8Array(2) [ 8, 1 ]`,
 * `new byte[] { 0x08, 0x01 }` or a Buffer's JSON. Undefined for any other text.
 */
export function parseLiteral(text: string, isHexFlagged: boolean): Buffer | undefined {
  const logged = LOGGED_HEX.exec(text);
  if (logged) return toBytes(itemsOf(logged[1] ?? logged[2]), 16);
  const indexed = INDEXED_JSON.exec(text);
  if (indexed) return toBytes(indexed[1].split(',').map(valueAt), 10);
  const json = BUFFER_TYPE.test(text)
    ? BUFFER_DATA.exec(text.replace(BUFFER_TYPE, ''))?.[1]
    : undefined;
  // Chrome lists the array's own properties after its items.
  const list = LIST.exec(json ?? text.replace(/, buffer: ArrayBuffer\(.*\]$/s, ']'));
  if (!list || !BYTES_TYPE.test(list[1])) return undefined;
  const [, type, square, curly] = list;
  const items = itemsOf(square ?? curly);
  const isNumbers = items.length > 0 && items.every((item) => /^-?[\da-fx.]+$/i.test(item));
  if (!type && !json && !isNumbers) return undefined;
  const bytes = toBytes(items, radixOf(items, isHexFlagged && !type && !json));
  const count = /[([](\d+)[)\]]/.exec(type)?.[1];
  if (count === undefined || +count === bytes.length) return bytes;
  throw new UsageError(`the input says that it has ${count} bytes, but lists ${bytes.length}`);
}

function itemsOf(list: string): string[] {
  if (/\.\.\.|…/.test(list)) {
    throw new UsageError(
      "the input is a log that was cut short. Log Buffer.from(bytes).toString('hex') instead",
    );
  }
  return list.split(/[\s,]+/).filter(Boolean);
}

function valueAt(entry: string, index: number): string {
  const [key, value = ''] = entry.split(':').map((part) => part.trim());
  if (key === `"${index}"`) return value;
  throw new UsageError(`expected the index ${index} in the input, got ${describe(key)}`);
}

/** A list is decimal unless its items are all pairs, of which one can only be hex. */
function radixOf(items: string[], isHexFlagged: boolean): 10 | 16 {
  if (!items.every((item) => /^[\da-f]{2}$/i.test(item))) return 10;
  if (items.some((item) => /^0|[a-f]/i.test(item))) return 16;
  if (!isHexFlagged) return 10;
  throw new UsageError(
    'the list may be decimal or hex. Leave out --hex for decimal, or the brackets for hex',
  );
}

/** Java's bytes are signed. */
function toBytes(items: string[], radix: 10 | 16): Buffer {
  const numbers = items.map((item, index) => {
    const literal = radix === 16 ? `0x${item}` : item;
    const number = /^(0x[\da-f]+|-?[1-9]\d*|0)$/i.test(literal) ? Number(literal) : NaN;
    if (number >= -128 && number <= 255) return number;
    throw new UsageError(`item ${index + 1} of the list is ${describe(item)}, which is no byte`);
  });
  return Buffer.from(numbers);
}
