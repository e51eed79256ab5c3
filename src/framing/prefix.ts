import { checkInteger, invalidArgument, tooLarge } from '../errors/fault.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { wrongWireType } from '../wire/skip.js';
import { LENGTH, MAX_FIELD_NUMBER } from '../wire/tags.js';

/** How the length of a message is put in front of it, as protobuf-net's `PrefixStyle`. */
export const PrefixStyle = {
  /** No prefix: the message is the whole input. */
  None: 0,
  /** A varint, after a tag if a field number is given. */
  Base128: 1,
  /** Four bytes, little-endian. A field number is ignored. */
  Fixed32: 2,
  /** Four bytes, big-endian. A field number is ignored. */
  Fixed32BigEndian: 3,
} as const;
/** One of the values of `PrefixStyle`. */
export type PrefixStyle = (typeof PrefixStyle)[keyof typeof PrefixStyle];

/** What a length prefix says. The frame is `prefixLength + length` bytes long. */
export interface LengthPrefix {
  /** The length of the message, without the prefix. */
  length: number;
  /** Where the message starts. */
  prefixLength: number;
}

export interface Framing {
  readonly style: PrefixStyle;
  readonly fieldNumber: number;
}

/** One frame's prefix. The payload from `start` to `end` may not have arrived. */
export interface Frame {
  /** 0 where the prefix has no tag. */
  readonly fieldNumber: number;
  readonly start: number;
  readonly end: number;
}

const STYLES = /* @__PURE__ */ Object.values(PrefixStyle);

/** Checks the arguments. Only Base128 has a field number; the other styles get 0. */
export function framingOf(style: PrefixStyle, fieldNumber = 0, lowest = 0): Framing {
  if (!STYLES.includes(style)) invalidArgument('a PrefixStyle', style);
  checkInteger('a field number', fieldNumber, lowest, MAX_FIELD_NUMBER);
  return { style, fieldNumber: style === PrefixStyle.Base128 ? fieldNumber : 0 };
}

export function isVarintComplete(bytes: Uint8Array, pos: number): boolean {
  // After ten bytes it is either complete or malformed, and the reader says which.
  for (let index = pos; index < bytes.length; index++) {
    if (bytes[index] < 128 || index === pos + 9) return true;
  }
  return false;
}

/** Reads the prefix at `pos`, whatever its field number. Undefined while it is incomplete. */
export function readPrefix(
  bytes: Uint8Array,
  pos: number,
  { style, fieldNumber: expected }: Framing,
  limits: Limits,
): Frame | undefined {
  const isOneByte =
    style === PrefixStyle.Base128 && expected === 0 && pos < bytes.length && bytes[pos] < 128;
  if (isOneByte && bytes[pos] <= limits.maxMessageSize) {
    return { fieldNumber: 0, start: pos + 1, end: pos + 1 + bytes[pos] };
  }
  const reader = new Reader(bytes, pos, bytes.length, limits);
  let fieldNumber = 0;
  let length = bytes.length - pos;
  if (style === PrefixStyle.Base128) {
    if (expected !== 0) {
      if (!isVarintComplete(bytes, pos)) return undefined;
      const tag = reader.tag();
      fieldNumber = tag >>> 3;
      if ((tag & 7) !== LENGTH || fieldNumber === 0) wrongWireType(reader, tag, 'a length prefix');
    }
    if (!isVarintComplete(bytes, reader.pos)) return undefined;
    length = (reader.varint() >>> 0) + (reader.high >>> 0) * 2 ** 32;
  } else if (style !== PrefixStyle.None) {
    if (length < 4) return undefined;
    length = reader.fixed32() >>> 0;
    if (style === PrefixStyle.Fixed32BigEndian) {
      length =
        bytes[pos] * 2 ** 24 + (bytes[pos + 1] << 16) + (bytes[pos + 2] << 8) + bytes[pos + 3];
    }
  }
  if (length > limits.maxMessageSize) tooLarge(length, limits.maxMessageSize, pos);
  // Math.trunc keeps `end` an integer field in every frame; see `Reader.open`.
  return { fieldNumber, start: reader.pos, end: Math.trunc(reader.pos + length) };
}
