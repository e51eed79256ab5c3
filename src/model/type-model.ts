import { describe, isPlainObject } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { decode, encode, intoTarget, toBytes, toSize } from '../framing/message.js';
import { PrefixStyle, type LengthPrefix } from '../framing/prefix.js';
import { peekFrame, readFrame, readItems, type Framed } from '../framing/read-frames.js';
import {
  readRecords,
  toRecord,
  type LocatedRecord,
  type RecordOptions,
} from '../framing/records.js';
import type { ByteSource, Source } from '../framing/sources.js';
import { readStream, writeStream, type MixedItem } from '../framing/streams.js';
import { toFrame, writeItems } from '../framing/write-frames.js';
import { cached } from '../types/cache.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Bytes, BytesLike } from '../wire/bytes.js';
import type { Catalog } from './catalog.js';
import type { PlannedRoot } from './snapshot.js';
import type { TypeSerializer } from './type-serializer.js';

type Methods = Record<string, (...args: unknown[]) => unknown>;

/**
 * Writes and reads the types of one model. A method that takes no type needs an instance of a
 * contract; for any other value, use `for(type)`.
 */
export abstract class TypeModel {
  /** @internal */
  readonly catalog: Catalog;
  /** @internal */
  private readonly serializersByObject = new WeakMap<object, object>();
  /** @internal */
  private readonly serializersByName = new Map<unknown, object>();

  /** @param catalog It is internal, and so has no type here. */
  protected constructor(catalog?: unknown) {
    this.catalog = catalog as Catalog;
    // `Serializer` reads like a namespace, so its functions must work when taken off it.
    const methods = this as unknown as Methods;
    for (const name of Object.getOwnPropertyNames(TypeModel.prototype)) {
      if (name !== 'constructor') methods[name] = methods[name].bind(this);
    }
  }

  /** The value as bytes. No later call changes them; a small result may share its `.buffer`. */
  serialize(value: object): Bytes {
    return encode(this.rootOfValue(value), value, toBytes);
  }

  /** Writes the value into `target` at `offset`, and returns the number of bytes. */
  serializeInto(value: object, target: BytesLike, offset = 0): number {
    return encode(this.rootOfValue(value), value, intoTarget, { target, offset });
  }

  /** The number of bytes that `serialize` would give. */
  measure(value: object): number {
    return encode(this.rootOfValue(value), value, toSize);
  }

  /** Reads a value from the whole of `bytes`. For a class, that may be a subtype of it. */
  deserialize<const Type extends TypeExpression>(type: Type, bytes: BytesLike): ValueOf<Type> {
    return decode(this.rootOf(type), bytes) as ValueOf<Type>;
  }

  /**
   * Reads into an instance by protobuf's merge rules, resetting nothing. Use the result: when the
   * bytes hold a subtype of the instance's class, it is a new object of that subtype.
   */
  merge<T extends object>(instance: T, bytes: BytesLike): T {
    return decode(this.rootOfValue(instance), bytes, instance ?? undefined) as T;
  }

  /** A copy, made by writing the value and reading it back. */
  deepClone<T extends object>(value: T): T {
    const root = this.rootOfValue(value);
    return decode(root, encode(root, value, toBytes)) as T;
  }

  /** The value as one frame. Frames can be concatenated. */
  serializeWithLengthPrefix(value: object, style: PrefixStyle, fieldNumber = 0): Bytes {
    return encode(this.rootOfValue(value), value, toFrame, { style, fieldNumber });
  }

  /** Reads the first frame, skipping frames of other field numbers. */
  deserializeWithLengthPrefix<const Type extends TypeExpression>(
    type: Type,
    bytes: BytesLike,
    style: PrefixStyle,
    fieldNumber = 0,
  ): Framed<ValueOf<Type>> {
    return readFrame(this.rootOf(type), bytes, style, fieldNumber) as Framed<ValueOf<Type>>;
  }

  /**
   * Reads the first prefix alone. Undefined while it is incomplete. Frames of other field numbers
   * before it count towards `prefixLength`.
   */
  tryReadLengthPrefix(
    bytes: BytesLike,
    style: PrefixStyle,
    fieldNumber = 0,
  ): LengthPrefix | undefined {
    return peekFrame(this.catalog.options, bytes, style, fieldNumber);
  }

  /** The values as frames in one Buffer. It is faster than concatenating a frame for each. */
  serializeItems(values: Iterable<object>, style: PrefixStyle, fieldNumber = 0): Bytes {
    return writeItems(this.rootOfValue, values, style, fieldNumber);
  }

  /** Reads every frame, lazily, skipping frames of other field numbers. */
  deserializeItems<const Type extends TypeExpression>(
    type: Type,
    bytes: BytesLike,
    style: PrefixStyle,
    fieldNumber = 0,
  ): IterableIterator<ValueOf<Type>> {
    return readItems(this.rootOf(type), bytes, style, fieldNumber) as IterableIterator<
      ValueOf<Type>
    >;
  }

  /** The values as frames, one chunk each, made as they are asked for. For `stream.pipeline`. */
  serializeStream(
    values: Source<object>,
    style: PrefixStyle,
    fieldNumber = 0,
  ): AsyncIterableIterator<Bytes> {
    return writeStream(this.rootOfValue, values, style, fieldNumber);
  }

  /**
   * Yields each message as soon as its last byte arrives, skipping frames of other field numbers.
   * Leaving the loop releases the source.
   */
  deserializeStream<const Type extends TypeExpression>(
    type: Type,
    source: ByteSource,
    style: PrefixStyle,
    fieldNumber = 0,
  ): AsyncIterableIterator<ValueOf<Type>> {
    return readStream(this.rootOf(type), source, style, fieldNumber) as AsyncIterableIterator<
      ValueOf<Type>
    >;
  }

  /**
   * As `deserializeStream` in the style Base128, where the field number of a frame chooses its type.
   * @param types By field number, as in `{ 1: Person, 2: Order }`. Other numbers are skipped.
   */
  deserializeMixedStream<const Types extends Readonly<Record<number, TypeExpression>>>(
    types: Types,
    source: ByteSource,
  ): AsyncIterableIterator<MixedItem<Types>> {
    if (!isPlainObject(types)) {
      invalidModel(describe(types), 'expected types by field number, as in { 1: Person }');
    }
    const roots = new Map(Object.entries(types).map(([key, type]) => [+key, this.rootOf(type)]));
    const content = { name: 'a stream', limits: this.catalog.options, roots };
    return readStream(content, source, PrefixStyle.Base128, 1) as AsyncIterableIterator<
      MixedItem<Types>
    >;
  }

  /** The value as a record: a frame with checksums. Records are appended to a log as they are. */
  serializeRecord(value: object): Bytes {
    return encode(this.rootOfValue(value), value, toRecord);
  }

  /** Reads a log of records, and gives each with its place, so that a reader can resume there. */
  deserializeRecords<const Type extends TypeExpression>(
    type: Type,
    source: ByteSource,
    options: RecordOptions & { offsets: true },
  ): AsyncIterableIterator<LocatedRecord<ValueOf<Type>>>;
  /** Reads a log of records. With `onDamage`, it recovers every intact record of a damaged log. */
  deserializeRecords<const Type extends TypeExpression>(
    type: Type,
    source: ByteSource,
    options?: RecordOptions & { offsets?: false | undefined },
  ): AsyncIterableIterator<ValueOf<Type>>;
  deserializeRecords(
    type: TypeExpression,
    source: ByteSource,
    options?: RecordOptions,
  ): AsyncIterableIterator<unknown> {
    return readRecords(this.rootOf(type), source, options);
  }

  /** These methods bound to one type: for plain objects, root lists and scalars, or to pass on. */
  for<const Type extends TypeExpression>(type: Type): TypeSerializer<ValueOf<Type>> {
    const serializers = Object(type) === type ? this.serializersByObject : this.serializersByName;
    const serializer = cached(serializers, type as object, () => this.bindTo(type));
    return { ...serializer } as TypeSerializer<ValueOf<Type>>;
  }

  /** Validates a type and all that it can reach, and compiles them ahead of their first use. */
  prepare(type: TypeExpression): this {
    this.catalog.current().prepare(type);
    return this;
  }

  /**
   * Each method asks for the root when it is called, so that later changes to the model take effect.
   * @internal
   */
  private bindTo(type: TypeExpression): TypeSerializer<unknown> {
    const root = (): PlannedRoot => this.rootOf(type);
    return {
      serialize: (value) => encode(root(), value, toBytes),
      serializeInto: (value, target, offset = 0) =>
        encode(root(), value, intoTarget, { target, offset }),
      measure: (value) => encode(root(), value, toSize),
      deserialize: (bytes) => decode(root(), bytes),
      merge: (instance, bytes) => decode(root(), bytes, instance ?? undefined),
      deepClone: (value) => decode(root(), encode(root(), value, toBytes)),
      serializeWithLengthPrefix: (value, style, fieldNumber = 0) =>
        encode(root(), value, toFrame, { style, fieldNumber }),
      deserializeWithLengthPrefix: this.deserializeWithLengthPrefix.bind(this, type),
      tryReadLengthPrefix: this.tryReadLengthPrefix.bind(this),
      serializeItems: (values, style, fieldNumber = 0) =>
        writeItems(root, values, style, fieldNumber),
      deserializeItems: this.deserializeItems.bind(this, type),
      serializeStream: (values, style, fieldNumber = 0) =>
        writeStream(root, values, style, fieldNumber),
      deserializeStream: this.deserializeStream.bind(this, type),
      serializeRecord: (value) => encode(root(), value, toRecord),
      deserializeRecords: (source: ByteSource, options?: RecordOptions) =>
        readRecords(root(), source, options) as AsyncIterableIterator<never>,
    };
  }

  /** @internal */
  private rootOf(type: TypeExpression): PlannedRoot {
    return this.catalog.current().rootOf(type);
  }

  /** @internal */
  private rootOfValue(value: unknown): PlannedRoot {
    return this.catalog.current().rootOfValue(value);
  }
}
