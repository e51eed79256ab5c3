import type { Codec } from '../../types/codec.js';
import { Reader } from '../../wire/reader.js';
import { FIELD_ROOM, NO_TAG } from '../../wire/tags.js';
import { Writer } from '../../wire/writer.js';

const NO_LIMITS = { maxDepth: Infinity, maxMessageSize: Infinity, maxElements: Infinity };

let trialWriter: Writer | undefined;

/**
 * The value as the binary format would give it back, such as a guid in lower case. The codec is the
 * one rule for what is valid, so a wrong value gets the error that `serialize` would give.
 */
function throughCodec(codec: Codec, value: unknown): unknown {
  const writer = (trialWriter ??= new Writer());
  try {
    const start = writer.begin();
    writer.reserve(start, FIELD_ROOM);
    const end = ('wireType' in codec ? codec.write : codec.writeBody)(writer, start, value);
    const reader = new Reader(writer.bytes, start, end, NO_LIMITS);
    return 'wireType' in codec ? codec.read(reader) : codec.readBody(reader, NO_TAG);
  } finally {
    writer.finish();
  }
}

export const checked = (codec: Codec, value: unknown): unknown =>
  codec.holds(value) ? value : throughCodec(codec, value);
