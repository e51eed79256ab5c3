// Confluent's header: a zero, the schema's id as a big-endian int32, and then the path to the
// message in the schema, as a count and that many indexes, all zigzag varints.
import { checkInteger, invalidArgument, toDeserializeError } from '../errors/fault.js';
import { asBytes, type Bytes } from '../wire/bytes.js';
import { Reader } from '../wire/reader.js';
import { writeVarint32 } from '../wire/write.js';
import type { Writer } from '../wire/writer.js';
import { readBody, writeBody, type Root } from './message.js';

/** A message that came with Confluent's header. */
export interface ConfluentMessage<T> {
  value: T;
  /** The id of the writer's schema in the registry. */
  schemaId: number;
  /** The place of the message in that schema: `[0]` is the first, `[1, 0]` the first inside the second. */
  messageIndexes: number[];
}

type Header = Omit<ConfluentMessage<unknown>, 'value'>;

const MAX_INT32 = 2 ** 31 - 1;
const INDEXES_START = 5;

export function toConfluentBytes(
  writer: Writer,
  root: Root,
  value: unknown,
  { schemaId, messageIndexes }: { schemaId: number; messageIndexes: readonly number[] },
): Bytes {
  checkInteger('a schema id', schemaId, 0, MAX_INT32);
  if (!Array.isArray(messageIndexes) || messageIndexes.length === 0) {
    invalidArgument('one or more message indexes, as in [0]', messageIndexes);
  }
  for (const index of messageIndexes) checkInteger('a message index', index, 0, MAX_INT32);
  // The path to the first message is written as an empty one.
  const path = messageIndexes.length === 1 && messageIndexes[0] === 0 ? [] : messageIndexes;
  const bytes = writer.reserve(writer.start, INDEXES_START + 5 * (path.length + 1));
  bytes[writer.start] = 0;
  writer.view.setInt32(writer.start + 1, schemaId);
  let pos = writer.start + INDEXES_START;
  for (const number of [path.length, ...path]) pos = writeVarint32(bytes, pos, number * 2);
  return writer.take(writeBody(writer, pos, root, value));
}

export function readConfluent(root: Root, input: unknown): ConfluentMessage<unknown> {
  try {
    if (input === null) invalidArgument('bytes', input, '. A tombstone holds no message');
    const bytes = asBytes(input);
    const reader = new Reader(bytes, 0, bytes.length, root.limits);
    const header = readHeader(reader);
    return { value: readBody(root, reader), ...header };
  } catch (error) {
    throw toDeserializeError(error, root.name);
  }
}

function readHeader(reader: Reader): Header {
  const { bytes, end } = reader;
  if (end > 0 && bytes[0] !== 0) {
    const reason = `Confluent's header starts with the magic byte 0, not ${bytes[0]}. Read a message with no header with deserialize`;
    reader.fail('MALFORMED', reason);
  }
  const readNumber = (): number => {
    const start = reader.pos;
    let last = start;
    while (bytes[last] > 127) last++;
    if (last >= end) reader.fail('TRUNCATED', "the input ends inside Confluent's header", end);
    const zigzag = reader.varint();
    if (zigzag & 1 || reader.high !== 0) {
      const reason = "Confluent's header has no valid message indexes. It may be Avro's or JSON's";
      reader.fail('MALFORMED', reason, start);
    }
    return zigzag >>> 1;
  };
  reader.pos = INDEXES_START;
  const count = readNumber();
  if (count > reader.depthLeft) {
    reader.fail(
      'MAX_DEPTH',
      `${count} message indexes are more than the maxDepth option`,
      INDEXES_START,
    );
  }
  const messageIndexes = count === 0 ? [0] : [];
  while (messageIndexes.length < count) messageIndexes.push(readNumber());
  const schemaId = (bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4];
  if (schemaId < 0) reader.fail('MALFORMED', "Confluent's header has a negative schema id", 1);
  return { schemaId, messageIndexes };
}
