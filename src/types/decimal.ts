import { describe } from '../errors/describe.js';
import { invalidValue } from '../errors/fault.js';
import { HIGH, int64, LOW, words } from '../wire/bits.js';
import { fromCodes, readString } from '../wire/read-string.js';
import type { Reader } from '../wire/reader.js';
import { sizeOfJoinedText, sizeOfText } from '../wire/sizes.js';
import { LENGTH, VARINT } from '../wire/tags.js';
import { writeString } from '../wire/write-string.js';
import { highWord, writeVarint32, writeVarint64 } from '../wire/write.js';
import type { BodyCodec, ScalarCodec, ValueRules } from './codec.js';
import { FIXED_MESSAGE_ROOM, highs, lows, readNumbers } from './fixed-message.js';
import { joinNumber, joinUint64 } from './int64.js';

const MAX_SCALE = 28;
const EXPECTED = "a decimal as a string such as '32.3800', within 96 bits and 28 decimal places";

/** The value is `digits / 10 ** scale`. Digits are a number where that is exact, which is faster. */
interface Decimal {
  readonly negative: boolean;
  readonly digits: number | bigint;
  readonly scale: number;
}

function parse(value: unknown): Decimal | undefined {
  if (typeof value !== 'string') return undefined;
  const negative = value.charCodeAt(0) === 0x2d;
  const first = negative ? 1 : 0;
  let digits: number | bigint = 0;
  let scale = 0;
  for (let index = first; index < value.length; index++) {
    // The point comes two before the zero.
    const digit = value.charCodeAt(index) - 0x30;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit !== -2 || index === first || scale !== 0) return undefined;
    else if ((scale = value.length - index - 1) === 0) return undefined;
  }
  if (value.length === first || scale > MAX_SCALE || digits > 1e29) return undefined;
  if (digits > Number.MAX_SAFE_INTEGER) {
    digits = BigInt(value.slice(first).replace('.', ''));
    if (digits >> 96n !== 0n) return undefined;
  }
  return { negative, digits, scale };
}

function format({ negative, digits, scale }: Decimal): string {
  let text = `${digits}`;
  if (scale !== 0) {
    text = text.padStart(scale + 1, '0');
    text = `${text.slice(0, -scale)}.${text.slice(-scale)}`;
  }
  return negative ? `-${text}` : text;
}

const characters = new Uint8Array(MAX_SCALE + 2);

// Prices and rates repeat, so the text of recent values is kept, by a hash of the value.
const recentKeys = new Float64Array(256);
const recentTexts = Array<string>(256).fill('0');

/** As `format` for 31 bits with no sign, and with no string in between. */
function formatShort(reader: Reader, digits: number, scale: number): string {
  const key = digits * 32 + scale;
  const slot = Math.imul(key, 0x9e3779b1) >>> 24;
  if (recentKeys[slot] === key) return recentTexts[slot];
  recentKeys[slot] = key;
  let at = characters.length;
  for (let place = 0; digits > 0 || place <= scale; place++) {
    if (place === scale && place > 0) characters[--at] = 0x2e;
    characters[--at] = 0x30 + (digits % 10);
    digits = (digits / 10) | 0;
  }
  reader.spend(sizeOfText(characters.length - at));
  return (recentTexts[slot] = fromCodes(characters, at, characters.length - at));
}

/** Other writers' text that protobuf-net reads too, such as `+.5` and Java's `1E-7`. */
function parseLoosely(text: string): Decimal | undefined {
  const [, sign, whole, fraction, exponent = 0] =
    /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d\d?))?$/i.exec(text.length > 32 ? '' : text) ?? [];
  if (whole === undefined) return undefined;
  const scale = fraction.length - +exponent;
  const integer = parse(whole + fraction + '0'.repeat(Math.max(-scale, 0)));
  if (!integer || scale > MAX_SCALE) return undefined;
  return { ...integer, negative: sign === '-', scale: Math.max(scale, 0) };
}

const rulesOf = (protoType: string): ValueRules<string> => ({
  protoType,
  zero: '0',
  skipsZero: 'member',
  holds: (value) => {
    const decimal = parse(value);
    return decimal !== undefined && format(decimal) === value;
  },
  identity: (value) => (parse(value)?.digits === 0 ? '0' : value),
});

/** Below level 300: the low 64 bits, the high 32, and the scale with the sign. */
export const bclDecimalCodec: BodyCodec<string> = {
  ...rulesOf('.bcl.Decimal'),
  writeBody: (writer, pos, value) => {
    const { negative, digits, scale } = parse(value) ?? invalidValue(EXPECTED, value);
    const bytes = writer.reserve(pos, FIXED_MESSAGE_ROOM);
    let top = 0;
    if (typeof digits === 'number') {
      words[LOW] = digits;
      words[HIGH] = highWord(digits);
    } else {
      int64[0] = digits;
      top = Number(digits >> 64n);
    }
    if ((words[LOW] | words[HIGH]) !== 0) {
      bytes[pos] = 0x08;
      pos = writeVarint64(bytes, pos + 1, words[LOW], words[HIGH]);
    }
    if (top !== 0) {
      bytes[pos] = 0x10;
      pos = writeVarint32(bytes, pos + 1, top);
    }
    if (negative || scale !== 0) {
      bytes[pos++] = 0x18;
      bytes[pos++] = scale * 2 + +negative;
    }
    return pos;
  },
  readBody: (reader, endTag) => {
    const start = reader.pos;
    readNumbers(reader, endTag, 3, VARINT, '.bcl.Decimal');
    const scale = lows[3] >>> 1;
    if (scale > MAX_SCALE || highs[2] !== 0 || highs[3] !== 0) {
      reader.fail('INVALID_VALUE', 'the decimal exceeds 96 bits or 28 decimal places', start);
    }
    const isShort = lows[1] >= 0 && (highs[1] | lows[2] | (lows[3] & 1)) === 0;
    if (isShort) return formatShort(reader, lows[1], scale);
    const isSafe = lows[2] === 0 && highs[1] >>> 21 === 0;
    const digits = isSafe
      ? joinNumber(lows[1], highs[1])
      : (BigInt(lows[2] >>> 0) << 64n) | joinUint64(lows[1], highs[1]);
    const text = format({ negative: (lows[3] & 1) === 1, digits, scale });
    reader.spend(sizeOfJoinedText(text.length));
    return text;
  },
};

/** Level 300: text. */
export const textDecimalCodec: ScalarCodec<string> = {
  ...rulesOf('string'),
  wireType: LENGTH,
  write: (writer, pos, value) => {
    const decimal = parse(value) ?? invalidValue(EXPECTED, value);
    // .NET prints a zero without its sign.
    return writeString(writer, pos, format(decimal).slice(+(decimal.negative && !decimal.digits)));
  },
  read: (reader) => {
    const start = reader.pos;
    const text = readString(reader);
    const decimal = parse(text || '0') ?? parseLoosely(text);
    if (decimal) {
      const formatted = format(decimal);
      if (formatted === text) return text;
      reader.spend(sizeOfJoinedText(formatted.length));
      return formatted;
    }
    return reader.fail('INVALID_VALUE', `expected ${EXPECTED}, got ${describe(text)}`, start);
  },
};
