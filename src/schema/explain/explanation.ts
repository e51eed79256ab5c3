import type { DeserializeError } from '../../errors/errors.js';

/** Bytes by what they are spent on. */
export interface ByteTotals {
  /** The bytes of field numbers and wire types. A group has a tag at each end. */
  readonly tagBytes: number;
  /** The bytes of length prefixes. */
  readonly lengthBytes: number;
  /** The bytes of the content. For one field, that includes all the fields inside it. */
  readonly payloadBytes: number;
}

/** One field on the wire. An unpacked list has one for each item. */
export interface ExplainedField extends ByteTotals {
  /** The property, the subtype, `key`, `value` or `items`; for an unknown field, its number. */
  readonly name: string;
  /** The way from the root, such as `Order.lines[2].quantity`. */
  readonly path: string;
  /** The field number. */
  readonly number: number;
  /** What it was read as, such as `sint32` or `Address`. */
  readonly type: string;
  /** Whether the contract has no member for it, so that its type and value are guesses. */
  readonly isUnknown: boolean;
  /** Where its tag starts, in bytes from the start of the input. */
  readonly offset: number;
  /** The value on the wire, or an array of them for a packed list. Undefined for a message. */
  readonly value: unknown;
  /** The fields inside it, in the order of the wire. */
  readonly fields: readonly ExplainedField[];
}

/** One change to the contract that would make the message smaller. */
export interface Saving {
  /** The member to change, such as `OrderLine.quantity`. */
  readonly member: string;
  /** What to change. More kinds may be added. */
  readonly change: 'pack' | 'unpack' | 'retype' | 'group' | 'renumber';
  /** The new type for `'retype'`, and the new field number for `'renumber'`. */
  readonly to?: string | number | undefined;
  /** How much shorter the whole message gets by this change alone. */
  readonly bytes: number;
  /** The change in words. */
  readonly advice: string;
}

/** Where the bytes of a message go. For one that is whole, the three totals add up to `size`. */
export interface Explanation extends ByteTotals {
  /** The length of the input. */
  readonly size: number;
  /** The outermost fields, in the order of the wire. */
  readonly fields: readonly ExplainedField[];
  /** The largest first. None for a message with an `error`. */
  readonly savings: readonly Saving[];
  /** Why reading stopped early, if it did. `fields` has what came before. */
  readonly error: DeserializeError | undefined;
  /** A table of the first `maxRows` fields (100 by default), with the totals and the savings. */
  toString(options?: { maxRows?: number | undefined }): string;
}
