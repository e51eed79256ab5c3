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
  readonly ignoreUnknownKeys?: boolean;
}
