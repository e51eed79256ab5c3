import { TYPES_RULE } from '../json/options.js';
import type { AnyModel } from '../model/any-model.js';
import { flag } from '../plan/validate.js';
import { SYNTAXES, type ProtoSyntax } from '../schema/proto/options.js';
import type { Class } from '../types/expressions.js';
import { EXTENSIONS_RULE, type DeclaredExtension } from '../values/extensions/listed.js';

/** The options of `toText`. */
export interface ToTextOptions {
  /** Pass false to leave out unknown fields. They are written by number, which protoc does not read. */
  keepUnknownFields?: boolean | undefined;
  /** The syntax of the schema that is to read the text. In `'proto2'`, groups have other names. */
  syntax?: ProtoSyntax | undefined;
  /** The contracts to spell out in a `google.protobuf.Any`. Any other content is written as bytes. */
  types?: readonly Class[] | undefined;
  /** The extensions to spell by name, as in `[shop.discount]`, from the plugin or a loaded set. */
  extensions?: readonly DeclaredExtension[] | undefined;
  /** The model that knows the type. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

/** The options of `fromText`. */
export interface FromTextOptions {
  /** Skip the fields that a message has no place for, instead of refusing them. */
  ignoreUnknownFields?: boolean | undefined;
  /** Another name for `ignoreUnknownFields`. */
  ignoreUnknownKeys?: boolean | undefined;
  /** The contracts that a `google.protobuf.Any` may spell out, besides Google's well-known types. */
  types?: readonly Class[] | undefined;
  /** The extensions to spell by name, as in `[shop.discount]`, from the plugin or a loaded set. */
  extensions?: readonly DeclaredExtension[] | undefined;
  /** The model that knows the type. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

export const TO_TEXT_RULES = {
  keepUnknownFields: flag,
  syntax: SYNTAXES,
  types: TYPES_RULE,
  extensions: EXTENSIONS_RULE,
};

export const FROM_TEXT_RULES = {
  ignoreUnknownFields: flag,
  ignoreUnknownKeys: flag,
  types: TYPES_RULE,
  extensions: EXTENSIONS_RULE,
};
