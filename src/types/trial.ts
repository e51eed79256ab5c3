import { FIELD_ROOM } from '../wire/tags.js';
import { Writer } from '../wire/writer.js';
import type { Codec } from './codec.js';

let trialWriter: Writer | undefined;

/**
 * The bytes of one value, with no tag, until the next call. A codec's own check is the one rule for
 * what a valid value is, so a wrong one gets the fault that serializing would give.
 */
export function trialWrite(codec: Codec, value: unknown): Uint8Array {
  const writer = (trialWriter ??= new Writer());
  try {
    const start = writer.begin();
    writer.reserve(start, FIELD_ROOM);
    const end = ('wireType' in codec ? codec.write : codec.writeBody)(writer, start, value);
    return writer.bytes.subarray(start, end);
  } finally {
    writer.finish();
  }
}
