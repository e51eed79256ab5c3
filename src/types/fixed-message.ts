import type { Reader } from '../wire/reader.js';
import { skipField, wrongWireType } from '../wire/skip.js';
import { FIELD_ROOM, FIXED64, NO_TAG, VARINT } from '../wire/tags.js';

/** Room for the longest of the fixed messages, which have up to three numbers. */
export const FIXED_MESSAGE_ROOM = 3 * FIELD_ROOM;

/** What `readNumbers` found, by field number: the lower and the upper 32 bits. */
export const lows = new Int32Array(4);
export const highs = new Int32Array(4);

/** Takes the leading fields that are in order and below 2^21, as most of them are. */
function readShortNumbers(reader: Reader, count: number): void {
  const { bytes, end } = reader;
  let { pos } = reader;
  for (let number = 1; number <= count && pos + 1 < end; number++) {
    if (bytes[pos] !== number << 3) continue;
    let value = bytes[pos + 1];
    if (value < 128) {
      pos += 2;
    } else if (pos + 2 < end && bytes[pos + 2] < 128) {
      value = (value & 127) | (bytes[pos + 2] << 7);
      pos += 3;
    } else if (pos + 3 < end && bytes[pos + 3] < 128) {
      value = (value & 127) | ((bytes[pos + 2] & 127) << 7) | (bytes[pos + 3] << 14);
      pos += 4;
    } else break;
    lows[number] = value;
    highs[number] = 0;
  }
  reader.pos = pos;
}

/** Reads a message whose fields 1 to `count` are numbers of one wire type, as dates are. */
export function readNumbers(
  reader: Reader,
  endTag: number,
  count: number,
  wireType: number,
  expected: string,
  keepsEarlier = false,
): void {
  if (!keepsEarlier) lows[1] = lows[2] = lows[3] = highs[1] = highs[2] = highs[3] = 0;
  if (wireType === VARINT) readShortNumbers(reader, count);
  for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
    const number = tag >>> 3;
    if (number === 0 || number > count) {
      skipField(reader, tag);
    } else {
      if ((tag & 7) !== wireType) wrongWireType(reader, tag, expected);
      lows[number] = wireType === FIXED64 ? reader.fixed64() : reader.varint();
      highs[number] = reader.high;
    }
  }
}
