export const VARINT = 0;
export const FIXED64 = 1;
export const LENGTH = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;

/** The two framings of a sub-message, as a mask of `1 << wireType`. */
export const MESSAGE_WIRE_TYPES = (1 << LENGTH) | (1 << START_GROUP);

export const WIRE_TYPE_NAMES = [
  'a varint',
  'a fixed64',
  'a length-delimited field',
  'a group',
  'the end of a group',
  'a fixed32',
];

export const MAX_FIELD_NUMBER = 2 ** 29 - 1;

/** Stands for "no tag": the end tag of a message that is no group, and the tag after the last. */
export const NO_TAG = -1;

export const MAX_NUMBER_SIZE = 10;

/** Room for a tag (5 bytes) with a number or the first byte of a length. */
export const FIELD_ROOM = 16;

export function tagOf(fieldNumber: number, wireType: number): number {
  return fieldNumber * 8 + wireType;
}

export function varintSize(value: number): number {
  let size = 1;
  while ((value >>>= 7) !== 0) size++;
  return size;
}
