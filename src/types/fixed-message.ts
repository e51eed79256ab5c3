import type { Reader } from '../wire/reader.js';
import { skipField, wrongWireType } from '../wire/skip.js';
import { FIELD_ROOM, FIXED64, NO_TAG } from '../wire/tags.js';

/** Room for the longest of the fixed messages, which have up to three numbers. */
export const FIXED_MESSAGE_ROOM = 3 * FIELD_ROOM;

/** What `readNumbers` found, by field number: the lower and the upper 32 bits. */
export const lows = new Int32Array(4);
export const highs = new Int32Array(4);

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
