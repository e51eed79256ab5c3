import type { Codec } from '../../types/codec.js';
import { trialWrite } from '../../types/trial.js';
import { NO_LIMITS } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import { NO_TAG } from '../../wire/tags.js';

/** The value as the binary format would give it back, such as a guid in lower case. */
export function checked(codec: Codec, value: unknown): unknown {
  if (codec.holds(value)) return value;
  const bytes = trialWrite(codec, value);
  const reader = new Reader(bytes, 0, bytes.length, NO_LIMITS);
  return 'wireType' in codec ? codec.read(reader) : codec.readBody(reader, NO_TAG);
}
