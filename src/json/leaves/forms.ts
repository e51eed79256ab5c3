import type { JsonLeaf } from '../tree.js';

/** The JSON form of a type without members. Both directions check the value. */
export interface Leaf {
  readonly toJson: (value: unknown) => JsonLeaf;
  readonly fromJson: (json: unknown) => unknown;
}

export interface LeafOptions {
  /** Whether System.Text.Json's forms are read too, as in protobuf-net's dialect. */
  readonly isDotNet: boolean;
  readonly enumsAsNumbers?: boolean;
  readonly ignoreUnknownKeys?: boolean;
}
