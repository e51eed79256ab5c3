import type { ScalarCodec } from '../types/codec.js';
import { codecOf } from '../types/codecs.js';
import { DataFormat } from '../types/options.js';
import { Reader } from '../wire/reader.js';
import { FIELD_ROOM } from '../wire/tags.js';
import { Writer } from '../wire/writer.js';

const PLAIN = {
  dialect: 'standard',
  compatibilityLevel: 200,
  includeDateTimeKind: false,
  dataFormat: DataFormat.Default,
} as const;

const NO_LIMITS = { maxDepth: Infinity, maxMessageSize: Infinity, maxElements: Infinity };

const trialWriter = new Writer();

/** The codec of one of protobuf's own scalar types, such as `sint32`. */
export function plainCodec(protoType: string): ScalarCodec {
  return codecOf(protoType, undefined, PLAIN, (reason) => {
    throw new TypeError(reason);
  }) as ScalarCodec;
}

/** The size of the value without a tag. */
export function measureScalar(codec: ScalarCodec, value: unknown): number {
  const start = trialWriter.begin();
  trialWriter.reserve(start, FIELD_ROOM);
  return codec.write(trialWriter, start, value) - start;
}

/** The value without a tag. The next call overwrites the result. */
export function encodeScalar(codec: ScalarCodec, value: unknown): Uint8Array {
  const size = measureScalar(codec, value);
  return trialWriter.bytes.subarray(trialWriter.start, trialWriter.start + size);
}

export function decodeScalar(codec: ScalarCodec, bytes: Uint8Array): unknown {
  return codec.read(new Reader(bytes, 0, bytes.length, NO_LIMITS));
}

/** Names the .NET type that travels as this scalar. No other codecs treat zeros as these do. */
export function carriedType({ protoType, skipsZero, zero }: ScalarCodec): string | undefined {
  if (skipsZero === 'everywhere') return undefined;
  if (skipsZero === 'entry') return protoType === 'int32' ? 'dateonly' : 'timeonly';
  if (protoType === 'sfixed64') return skipsZero === 'never' ? 'datetime' : 'timespan';
  if (skipsZero === 'member') return zero === '0' ? 'decimal' : 'guid';
  return undefined;
}
