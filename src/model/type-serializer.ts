import type { LengthPrefix, PrefixStyle } from '../framing/prefix.js';
import { type Framed } from '../framing/read-frames.js';
import { type LocatedRecord, type RecordOptions } from '../framing/records.js';
import type { ByteSource, Source } from '../framing/sources.js';
import type { Writable } from '../types/fit.js';
import type { Bytes, BytesLike } from '../wire/bytes.js';

/**
 * The methods of a model, bound to one type. They also take plain objects, root lists and scalars,
 * and they can be passed around without their object.
 */
export interface TypeSerializer<T> {
  /** The value as bytes. No later call changes them; a small result may share its `.buffer`. */
  serialize(this: void, value: Writable<T>): Bytes;
  /** Writes the value into `target` at `offset`, and returns the number of bytes. */
  serializeInto(this: void, value: Writable<T>, target: BytesLike, offset?: number): number;
  /** The number of bytes that `serialize` would give. */
  measure(this: void, value: Writable<T>): number;
  /** Reads a value from the whole of `bytes`. */
  deserialize(this: void, bytes: BytesLike): T;
  /** Reads into an existing value by protobuf's merge rules. Use the result: it may be a new one. */
  merge(this: void, instance: T, bytes: BytesLike): T;
  /** A copy, made by writing the value and reading it back. */
  deepClone(this: void, value: Writable<T>): T;
  /** The value as one frame. Frames can be concatenated. */
  serializeWithLengthPrefix(
    this: void,
    value: Writable<T>,
    style: PrefixStyle,
    fieldNumber?: number,
  ): Bytes;
  /** Reads the first frame, skipping frames of other field numbers. */
  deserializeWithLengthPrefix(
    this: void,
    bytes: BytesLike,
    style: PrefixStyle,
    fieldNumber?: number,
  ): Framed<T>;
  /** Reads the first prefix alone. Undefined while it is incomplete. */
  tryReadLengthPrefix(
    this: void,
    bytes: BytesLike,
    style: PrefixStyle,
    fieldNumber?: number,
  ): LengthPrefix | undefined;
  /** The values as frames in one Buffer. It is faster than concatenating a frame for each. */
  serializeItems(
    this: void,
    values: Iterable<Writable<T>>,
    style: PrefixStyle,
    fieldNumber?: number,
  ): Bytes;
  /** Reads every frame, lazily, skipping frames of other field numbers. */
  deserializeItems(
    this: void,
    bytes: BytesLike,
    style: PrefixStyle,
    fieldNumber?: number,
  ): IterableIterator<T>;
  /** The values as frames, one chunk each, made as they are asked for. For `stream.pipeline`. */
  serializeStream(
    this: void,
    values: Source<Writable<T>>,
    style: PrefixStyle,
    fieldNumber?: number,
  ): AsyncIterableIterator<Bytes>;
  /** Yields each message as soon as its last byte arrives. Leaving the loop releases the source. */
  deserializeStream(
    this: void,
    source: ByteSource,
    style: PrefixStyle,
    fieldNumber?: number,
  ): AsyncIterableIterator<T>;
  /** The value as a record: a frame with checksums. Records are appended to a log as they are. */
  serializeRecord(this: void, value: Writable<T>): Bytes;
  /** Reads a log of records, and gives each with its place, so that a reader can resume there. */
  deserializeRecords(
    this: void,
    source: ByteSource,
    options: RecordOptions & { offsets: true },
  ): AsyncIterableIterator<LocatedRecord<T>>;
  /** Reads a log of records. With `onDamage`, it recovers every intact record of a damaged log. */
  deserializeRecords(
    this: void,
    source: ByteSource,
    options?: RecordOptions & { offsets?: false | undefined },
  ): AsyncIterableIterator<T>;
}
