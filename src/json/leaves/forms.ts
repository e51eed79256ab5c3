import type { Codec } from '../../types/codec.js';
import { trialWrite } from '../../types/trial.js';
import { NO_LIMITS } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import { NO_TAG } from '../../wire/tags.js';
import type { Scope } from '../schema-enum-names.js';
import type { JsonLeaf } from '../tree.js';

/** The JSON form of a type without members. Both directions check the value. */
export interface Leaf {
  readonly toJson: (value: unknown) => JsonLeaf;
  readonly fromJson: (json: unknown, scope: LeafScope) => unknown;
}

/** What a leaf may ask of the call that reads it. */
export interface LeafScope extends Scope {
  readonly exactTimes: boolean;
}

export interface LeafOptions {
  /** Whether System.Text.Json's forms are read too, as in protobuf-net's dialect. */
  readonly isDotNet: boolean;
  readonly enumsAsNumbers?: boolean;
  readonly ignoreUnknownFields?: boolean;
}

/** The value as the binary format would give it back, such as a guid in lower case. */
export function checked(codec: Codec, value: unknown): unknown {
  if (codec.holds(value)) return value;
  const bytes = trialWrite(codec, value);
  const reader = new Reader(bytes, 0, bytes.length, NO_LIMITS);
  return 'wireType' in codec ? codec.read(reader) : codec.readBody(reader, NO_TAG);
}
