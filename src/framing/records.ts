// docs/framing-and-records.md specifies these bytes. They are stored data, and must never change.
import { DeserializeError } from '../errors/errors.js';
import { Fault, toDeserializeError, tooLarge } from '../errors/fault.js';
import { callable, checkOptions, flag } from '../plan/validate.js';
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
  /**
   * Gets each intact record that cannot be read as the type, such as one of a newer subtype. A
   * promise that it returns is awaited, and reading goes on. Without it, the error is thrown.
   */
  onUnreadable?:
    ((record: { offset: number; length: number; error: DeserializeError }) => unknown) | undefined;
  /** Where the source begins in the log. It is added to every offset, and skips no bytes itself. */
  startOffset?: number | undefined;
}

/** What `deserializeRecords` yields with `offsets: true`. */
export interface LocatedRecord<T> {
  value: T;
  /** Where the record starts in the log. */
  offset: number;
  /** Where to resume after this record. */
  end: number;
}

const RULES = {
  onDamage: callable,
  onUnreadable: callable,
  offsets: flag,
  startOffset: {
    expected: 'an integer of 0 or more',
    test: (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0,
  },
};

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

function isHeader(bytes: Uint8Array, view: DataView, at: number): boolean {
  return (
    at + HEADER_SIZE <= bytes.length &&
    view.getInt32(at) >>> 8 === MARKER &&
    view.getInt32(at + HEADER_CRC_AT, true) === crc32(bytes, at, at + HEADER_CRC_AT)
  );
}

/**
 * Where to resume after an intact record. That is before its end if it was torn, and the first bytes
 * of the next record happened to complete it. Undefined asks for more bytes, if `canWait`.
 */
function checkpointOf(
  bytes: Uint8Array,
  view: DataView,
  end: number,
  canWait: boolean,
): number | undefined {
  if (isHeader(bytes, view, end)) return end;
  for (let at = end - HEADER_SIZE + 1; at < end; at++) {
    if (bytes[at] !== MARKER >>> 16) continue;
    if (isHeader(bytes, view, at)) return at;
    if (canWait && at + HEADER_SIZE > bytes.length) return undefined;
  }
  return end;
}

export async function* readRecords(
  root: Root,
  source: unknown,
  options: RecordOptions & { offsets?: boolean | undefined } = {},
): AsyncGenerator<unknown, void, undefined> {
  checkOptions('the options of deserializeRecords', options, RULES);
  const { onDamage, onUnreadable, offsets, startOffset = 0 } = options;
  const { maxMessageSize } = root.limits;
  const backlog = new Backlog();
  backlog.base = startOffset;
  const isLive = !(Symbol.iterator in Object(source));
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
        let hasHeader = isHeader(bytes, view, at);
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
          // A live source may send nothing more for hours, unless it has begun another record.
          const canWait = !hasEnded && (!isLive || end < bytes.length);
          const checkpoint = offsets ? checkpointOf(bytes, view, end, canWait) : end;
          if (checkpoint === undefined) break;
          if (at > intact) await reportDamage();
          const offset = base + at;
          let value, error;
          try {
            value = readRecord(root, bytes, at, end);
          } catch (thrown) {
            error = toDeserializeError(thrown, root.name, base);
            // A wrong contract, or a bug in a callback, would otherwise skip the whole log.
            if (!onUnreadable || !(error instanceof DeserializeError)) throw error;
            await onUnreadable({ offset, length: end - at, error });
          }
          if (!error) yield offsets ? { value, offset, end: base + checkpoint } : value;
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
