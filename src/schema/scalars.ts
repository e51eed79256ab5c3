import type { ScalarCodec } from '../types/codec.js';
import { codecOf, type TypeName } from '../types/named-types.js';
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
  return codecOf(protoType as TypeName, undefined, PLAIN, (reason) => {
    throw new TypeError(reason);
  }) as ScalarCodec;
}

export function decodeScalar(codec: ScalarCodec, bytes: Uint8Array): unknown {
  return codec.read(new Reader(bytes, 0, bytes.length, NO_LIMITS));
}
