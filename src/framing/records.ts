// docs/framing-and-records.md specifies these bytes. They are stored data, and must never change.
import { Fault, toDeserializeError, tooLarge } from '../errors/fault.js';
import { callable, checkOptions } from '../plan/validate.js';
import { dataViewOf, type Bytes } from '../wire/bytes.js';
import { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';
import { crc32, rangeChecksums } from './checksum.js';
import { readBody, type Root } from './message.js';
import { PrefixStyle, readPrefix } from './prefix.js';
import { Backlog } from './sources.js';
import { writeFrame } from './write-frames.js';

/** The options of `deserializeRecords`. */
export interface RecordOptions {
  /**
   * Gets each range of the input that holds no intact record, before the record that follows it.
   * A promise that it returns is awaited. Without it, damage is a DeserializeError.
   */
  onDamage?: ((damage: { offset: number; length: number }) => unknown) | undefined;
}

/** The tag of field 2047, and the length of the rest of the header. */
const MARKER = 0xfa7f0d;
const VERSION = 1;
const BODY_LENGTH_AT = 4;
const BODY_CRC_AT = 8;
const HEADER_CRC_AT = 12;
const HEADER_SIZE = 16;

/** The body is a frame of field 1, whose prefix takes up to six bytes. */
const BODY = { style: PrefixStyle.Base128, fieldNumber: 1 };
const MAX_PREFIX = 6;

export function toRecord(writer: Writer, root: Root, value: unknown): Bytes {
  const at = writer.start;
  const body = at + HEADER_SIZE;
  writer.reserve(at, HEADER_SIZE);
  const end = writeFrame(writer, body, root, value, BODY);
  const { bytes, view } = writer;
  view.setInt32(at, (MARKER << 8) | VERSION);
  view.setInt32(at + BODY_LENGTH_AT, end - body, true);
  view.setInt32(at + BODY_CRC_AT, crc32(bytes, body, end), true);
  view.setInt32(at + HEADER_CRC_AT, crc32(bytes, at, at + HEADER_CRC_AT), true);
  return writer.take(end);
}

/** Reads a record whose checksums hold. What fails here was written so, and is no damage. */
function readRecord(root: Root, bytes: Uint8Array, at: number, end: number): unknown {
  const version = bytes[at + 3];
  if (version !== VERSION) {
    throw new Fault('UNSUPPORTED_VERSION', `expected record version 1, got ${version}`, at);
  }
  const frame = readPrefix(bytes, at + HEADER_SIZE, BODY, root.limits);
  if (frame?.fieldNumber !== BODY.fieldNumber || frame.end !== end) {
    throw new Fault('MALFORMED', 'the record is not one frame of field 1', at);
  }
  return readBody(root, new Reader(bytes, frame.start, end, root.limits));
}

export async function* readRecords(
  root: Root,
  source: unknown,
  options: RecordOptions = {},
): AsyncGenerator<unknown, void, undefined> {
  checkOptions('the options of deserializeRecords', options, { onDamage: callable });
  const { onDamage } = options;
  const { maxMessageSize } = root.limits;
  const backlog = new Backlog();
  const checksum = rangeChecksums();
  // Positions in the backlog: where a record may start, and where the last intact one ended.
  let at = 0;
  let intact = 0;
  let mayOverlap = false;
  const reportDamage = (): unknown =>
    onDamage?.({ offset: backlog.base + intact, length: at - intact });
  try {
    for await (const hasEnded of backlog.fill(source)) {
      const { bytes, base } = backlog;
      const view = dataViewOf(bytes);
      while (at < bytes.length) {
        const body = at + HEADER_SIZE;
        let hasHeader =
          body <= bytes.length &&
          view.getInt32(at) >>> 8 === MARKER &&
          view.getInt32(at + HEADER_CRC_AT, true) === crc32(bytes, at, at + HEADER_CRC_AT);
        const length = hasHeader ? view.getUint32(at + BODY_LENGTH_AT, true) : 0;
        if (length > maxMessageSize + MAX_PREFIX) {
          // Amid damage, a header may be mere content, which must not end the recovery.
          if (at === intact) tooLarge(length, maxMessageSize, at);
          hasHeader = false;
        }
        const end = hasHeader ? body + length : body;
        if (end > bytes.length && !hasEnded) break;
        if (
          hasHeader &&
          end <= bytes.length &&
          view.getInt32(at + BODY_CRC_AT, true) === checksum(bytes, base, body, end)
        ) {
          if (at > intact) await reportDamage();
          yield readRecord(root, bytes, at, end);
          at = intact = end;
          mayOverlap = true;
        } else if (mayOverlap) {
          // The first bytes of this record may have happened to complete a torn one before it.
          at -= HEADER_SIZE - 1;
          mayOverlap = false;
        } else if (at++ === intact && !onDamage) {
          const reason = 'the record is damaged or cut short. Pass onDamage to read past it';
          throw new Fault('DAMAGED_RECORD', reason, intact);
        }
      }
      if (hasEnded && at > intact) await reportDamage();
      const done = Math.max(at - HEADER_SIZE, 0);
      backlog.drop(done);
      at -= done;
      intact -= done;
    }
  } catch (error) {
    throw toDeserializeError(error, root.name, backlog.base);
  }
}
