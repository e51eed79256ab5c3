import type { ScalarCodec } from '../types/codec.js';
import { codecOf } from '../types/codecs.js';
import { DataFormat } from '../types/options.js';
import { NO_LIMITS } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';

const PLAIN = {
  dialect: 'standard',
  compatibilityLevel: 200,
  includeDateTimeKind: false,
  dataFormat: DataFormat.Default,
} as const;

/** The codec of one of protobuf's own scalar types, such as `sint32`. */
export function plainCodec(protoType: string): ScalarCodec {
  return codecOf(protoType, undefined, PLAIN, (reason) => {
    throw new TypeError(reason);
  }) as ScalarCodec;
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
