import { describe } from '../errors/describe.js';
import { invalidValue } from '../errors/fault.js';
import { decodeUtf8, fromCodes } from '../wire/read-string.js';
import type { Reader } from '../wire/reader.js';
import { sizeOfText } from '../wire/sizes.js';
import { FIXED64, LENGTH } from '../wire/tags.js';
import { writeString } from '../wire/write-string.js';
import { writeFixed64 } from '../wire/write.js';
import type { BodyCodec, ScalarCodec, ValueRules } from './codec.js';
import { FIXED_MESSAGE_ROOM, highs, lows, readNumbers } from './fixed-message.js';

const EMPTY = '00000000-0000-0000-0000-000000000000';
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const EXPECTED = `a guid such as '${EMPTY}'`;

const isGuid = (value: unknown): value is string => typeof value === 'string' && GUID.test(value);

const checked = (value: unknown): string => (isGuid(value) ? value : invalidValue(EXPECTED, value));

/** The 16 bytes of a guid, in the order of its text. */
const guidBytes = new Uint8Array(16);
const guidView = new DataView(guidBytes.buffer);
/** Where each of those bytes starts in the text. */
const DIGIT_POSITIONS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const codesOf = (text: string): Uint8Array => Uint8Array.from(text, (each) => each.charCodeAt(0));
const HEX = /* @__PURE__ */ codesOf('0123456789abcdef');
const characters = /* @__PURE__ */ codesOf(EMPTY);

function digitAt(text: string, index: number): number {
  const code = text.charCodeAt(index);
  return (code & 15) + (code >> 6) * 9;
}

function parseToBytes(text: string): void {
  for (let index = 0; index < 16; index++) {
    const at = DIGIT_POSITIONS[index];
    guidBytes[index] = (digitAt(text, at) << 4) | digitAt(text, at + 1);
  }
}

/** It is made in one piece, since a string that is joined from twenty takes ten times the memory. */
function format(reader: Reader, bytes: Uint8Array, start: number): string {
  for (let index = 0; index < 16; index++) {
    const at = DIGIT_POSITIONS[index];
    characters[at] = HEX[bytes[start + index] >> 4];
    characters[at + 1] = HEX[bytes[start + index] & 15];
  }
  reader.spend(sizeOfText(characters.length));
  return fromCodes(characters, 0, characters.length);
}

const swapHalves = (word: number): number => (word << 16) | (word >>> 16);

const rulesOf = (protoType: string): ValueRules<string> => ({
  protoType,
  zero: EMPTY,
  skipsZero: 'member',
  holds: (value) => isGuid(value) && value === value.toLowerCase(),
  identity: (value) => (typeof value === 'string' ? value.toLowerCase() : value),
});

/** Below level 300: two fixed64 fields in .NET's memory order, which reverses three groups. */
export const bclGuidCodec: BodyCodec<string> = {
  ...rulesOf('.bcl.Guid'),
  writeBody: (writer, pos, value) => {
    if (value === EMPTY) return pos;
    parseToBytes(checked(value));
    const bytes = writer.reserve(pos, FIXED_MESSAGE_ROOM);
    bytes[pos] = 0x09;
    pos = writeFixed64(bytes, pos + 1, guidView.getInt32(0), swapHalves(guidView.getInt32(4)));
    bytes[pos] = 0x11;
    return writeFixed64(bytes, pos + 1, guidView.getInt32(8, true), guidView.getInt32(12, true));
  },
  readBody: (reader, endTag) => {
    readNumbers(reader, endTag, 2, FIXED64, '.bcl.Guid');
    guidView.setInt32(0, lows[1]);
    guidView.setInt32(4, swapHalves(highs[1]));
    guidView.setInt32(8, lows[2], true);
    guidView.setInt32(12, highs[2], true);
    return format(reader, guidBytes, 0);
  },
};

function readTextOrBytes(reader: Reader): string {
  const length = reader.length();
  const start = reader.advance(length);
  if (length === 0) return EMPTY;
  if (length === 16) return format(reader, reader.bytes, start);
  let text = length === 32 || length === 36 ? decodeUtf8(reader.bytes, start, reader.pos) : '';
  if (length === 32) text = text.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  reader.spend(sizeOfText(text.length));
  if (GUID.test(text)) return text.toLowerCase();
  const found = text ? describe(text) : `${length} bytes`;
  return reader.fail('INVALID_VALUE', `expected ${EXPECTED}, got ${found}`, start);
}

/** Level 300: lowercase text, or 16 bytes with DataFormat.FixedSize. */
export function textGuidCodec(fixedSize: boolean): ScalarCodec<string> {
  return {
    ...rulesOf(fixedSize ? 'bytes' : 'string'),
    wireType: LENGTH,
    write: (writer, pos, value) => {
      if (value === EMPTY) return writeString(writer, pos, '');
      if (!fixedSize) return writeString(writer, pos, checked(value).toLowerCase());
      parseToBytes(checked(value));
      const bytes = writer.reserve(pos, 17);
      bytes[pos] = 16;
      bytes.set(guidBytes, pos + 1);
      return pos + 17;
    },
    read: readTextOrBytes,
  };
}
