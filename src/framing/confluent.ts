// Confluent's header is a zero and the schema's id as a big-endian int32, or a one and the schema's
// GUID. Then comes the path to the message in the schema: a count and that many indexes, all zigzag
// varints. The header stands before the message, or apart from it in a Kafka header.
import type { ErrorCode } from '../errors/errors.js';
import { checkInteger, invalidArgument, toDeserializeError } from '../errors/fault.js';
import { asBytes, type Bytes, type BytesLike } from '../wire/bytes.js';
import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { writeVarint32 } from '../wire/write.js';
import type { Writer } from '../wire/writer.js';
import { readBody, writeBody, type Root } from './message.js';
import { isMessage } from './mix-ups.js';

/** What Confluent's header says of a message. */
export interface ConfluentHeader {
  /** The id of the writer's schema in the registry, or -1 if the header has a GUID instead. */
  schemaId: number;
  /** The GUID of the writer's schema, in lower case, if the header has one. */
  schemaGuid?: string | undefined;
  /**
   * The place of the message in that schema: `[0]` is the first, `[1, 0]` the first inside the
   * second. It is empty under `messageIndexes: false`.
   */
  messageIndexes: number[];
}

/** A message that came with Confluent's header. */
export interface ConfluentMessage<T> extends ConfluentHeader {
  value: T;
}

/** Where a reader finds Confluent's header, and what it holds. */
export interface ConfluentOptions {
  /**
   * False if the producer writes no message indexes, as @kafkajs/confluent-schema-registry does.
   * True if it does write them, which matters only for four or more.
   */
  messageIndexes?: boolean | undefined;
  /**
   * The Kafka header `__value_schema_id`, or `__key_schema_id` for a key. Of several, the last
   * counts. Where there is one, the bytes hold the message alone.
   */
  kafkaHeader?: BytesLike | string | readonly (BytesLike | string)[] | null | undefined;
}

const MAX_INT32 = 2 ** 31 - 1;
const ID_END = 5;
const GUID_END = 17;
/** The lowest tag of a field is 8, which is also the count 4 in zigzag. */
const LOWEST_TAG = 8;
const WITHOUT_INDEXES =
  'If the producer writes no indexes, as @kafkajs/confluent-schema-registry does, pass messageIndexes: false';

export function toConfluentBytes(
  writer: Writer,
  root: Root,
  value: unknown,
  header: { schemaId: number; messageIndexes: readonly number[]; hasIndexes: boolean },
): Bytes {
  const { schemaId, messageIndexes, hasIndexes } = header;
  checkInteger('a schema id', schemaId, 0, MAX_INT32);
  if (!Array.isArray(messageIndexes) || (hasIndexes && messageIndexes.length === 0)) {
    const expected = 'one or more message indexes, as in [0]';
    invalidArgument(
      expected,
      messageIndexes,
      '. Options, such as messageIndexes: false, come next',
    );
  }
  for (const index of messageIndexes) checkInteger('a message index', index, 0, MAX_INT32);
  // The path to the first message is written as an empty one.
  const path = messageIndexes.length === 1 && messageIndexes[0] === 0 ? [] : messageIndexes;
  if (!hasIndexes && path.length > 0) {
    invalidArgument('no message indexes under messageIndexes: false', messageIndexes);
  }
  const bytes = writer.reserve(writer.start, ID_END + 5 * (path.length + 1));
  bytes[writer.start] = 0;
  writer.view.setInt32(writer.start + 1, schemaId);
  let pos = writer.start + ID_END;
  if (hasIndexes) {
    for (const number of [path.length, ...path]) pos = writeVarint32(bytes, pos, number * 2);
  }
  return writer.take(writeBody(writer, pos, root, value));
}

/** Reads the header, and gives it with a reader that stands at the message. It throws Faults. */
export function openConfluent(
  input: unknown,
  limits: Limits,
  { messageIndexes, kafkaHeader }: ConfluentOptions = {},
): [ConfluentHeader, Reader] {
  const readerOf = (bytes: Uint8Array): Reader => new Reader(bytes, 0, bytes.length, limits);
  if (input === null) invalidArgument('bytes', input, '. A tombstone holds no message');
  const reader = readerOf(asBytes(input));
  let apart: unknown = Array.isArray(kafkaHeader) ? kafkaHeader.at(-1) : kafkaHeader;
  if (apart == null) return [readHeader(reader, limits, messageIndexes), reader];
  // A client that decodes headers as UTF-8 puts U+FFFD for the bytes that it loses.
  if (typeof apart === 'string' && !apart.includes('\ufffd'))
    apart = new TextEncoder().encode(apart);
  const bytes = asBytes(apart);
  // No message follows here, so whatever is there must be indexes.
  const hasIndexes = messageIndexes !== false || bytes.length > (bytes[0] ? GUID_END : ID_END);
  return [readHeader(readerOf(bytes), limits, hasIndexes), reader];
}

export function readConfluent(
  root: Root,
  input: unknown,
  options: ConfluentOptions | undefined,
): ConfluentMessage<unknown> {
  try {
    const [header, reader] = openConfluent(input, root.limits, options);
    return { value: readBody(root, reader), ...header };
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}

function readHeader(reader: Reader, limits: Limits, hasIndexes?: boolean): ConfluentHeader {
  const { bytes, end } = reader;
  if (bytes[0] > 1) {
    const reason = `Confluent's id follows the magic byte 0, not ${bytes[0]}, and its GUID follows a 1. If the id is in the Kafka header __value_schema_id, pass that as kafkaHeader. Read a message with no id with deserialize`;
    reader.fail('MALFORMED', reason);
  }
  const idEnd = bytes[0] ? GUID_END : ID_END;
  if (end < idEnd) reader.fail('TRUNCATED', "the input ends inside Confluent's header", end);
  reader.pos = idEnd;
  const messageIndexes = readIndexes(reader, limits, hasIndexes);
  if (bytes[0]) {
    const digits = Array.from(bytes.subarray(1, idEnd), (byte) =>
      byte.toString(16).padStart(2, '0'),
    );
    const schemaGuid = digits.join('').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    return { schemaId: -1, schemaGuid, messageIndexes };
  }
  const schemaId = (bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4];
  if (schemaId < 0) reader.fail('MALFORMED', "Confluent's header has a negative schema id", 1);
  return { schemaId, messageIndexes };
}

function readIndexes(reader: Reader, limits: Limits, hasIndexes: boolean | undefined): number[] {
  const { bytes, pos: start, end } = reader;
  const refuse = (code: ErrorCode, reason: string, offset = start): never =>
    reader.fail(code, `${reason}. ${WITHOUT_INDEXES}`, offset);
  if (hasIndexes === false) {
    if (!(bytes[start] < LOWEST_TAG)) return [];
    const reason =
      "no message follows Confluent's id, but indexes may. Leave out messageIndexes: false";
    reader.fail('MALFORMED', reason);
  }
  const readNumber = (): number => {
    const first = reader.pos;
    let last = first;
    while (bytes[last] > 127) last++;
    if (last >= end) refuse('TRUNCATED', "the input ends inside Confluent's header", end);
    // Five bytes hold any int32. A longer varint is not read, since it could fail in other words.
    const zigzag = last - first < 5 ? reader.varint() : 1;
    if (zigzag & 1 || reader.high !== 0) {
      const reason = "Confluent's header has no valid message indexes. It may be Avro's or JSON's";
      refuse('MALFORMED', reason, first);
    }
    return zigzag >>> 1;
  };
  const count = readNumber();
  if (!hasIndexes && count >= LOWEST_TAG / 2 && isMessage(bytes.subarray(start), limits)) {
    const reason = `the bytes after Confluent's id are ambiguous: they are a message, but could start with ${count} message indexes. If they do, pass messageIndexes: true`;
    refuse('MALFORMED', reason);
  }
  if (count > limits.maxDepth) {
    refuse('MAX_DEPTH', `${count} message indexes are more than the maxDepth option`);
  }
  const indexes = count === 0 ? [0] : [];
  while (indexes.length < count) indexes.push(readNumber());
  return indexes;
}
