import type { AnyModel } from '../model/any-model.js';
import { flag, type Rule } from '../plan/validate.js';
import type { Class } from '../types/expressions.js';
import { EXTENSIONS_RULE, type DeclaredExtension } from '../values/extensions/listed.js';

/** The options of `toJson`. */
export interface ToJsonOptions {
  /** Name members as the schema does, such as `ship_via`, instead of in camel case. */
  protoNames?: boolean | undefined;
  /** Write enums as numbers instead of names. */
  enumsAsNumbers?: boolean | undefined;
  /** Write zeros, defaults and empty collections too. An absent optional member stays out. */
  writeDefaults?: boolean | undefined;
  /**
   * Write the unknown fields of extensible contracts under `"$unknown"`. The default is true, but
   * false in the standard dialect, where ProtoJSON drops them.
   */
  keepUnknownFields?: boolean | undefined;
  /** The contracts that a `google.protobuf.Any` may hold, besides Google's well-known types. */
  types?: readonly Class[] | undefined;
  /** The extensions to spell as `"[pkg.name]"`: what the plugin exports, or those of a loaded set. */
  extensions?: readonly DeclaredExtension[] | undefined;
  /** The model that knows the type. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

/** The options of `toJsonString`. */
export interface ToJsonStringOptions extends ToJsonOptions {
  /** Put each value on its own line, indented by this many spaces a level, up to 10. */
  indent?: number | undefined;
}

/** The options of `fromJson` and `fromJsonString`. */
export interface FromJsonOptions {
  /** Skip keys that are no member, and names that an enum lacks, instead of refusing them. */
  ignoreUnknownFields?: boolean | undefined;
  /** Another name for `ignoreUnknownFields`. */
  ignoreUnknownKeys?: boolean | undefined;
  /** Refuse a date or a duration with more digits than its member holds, instead of rounding it. */
  exactTimes?: boolean | undefined;
  /** The contracts that a `google.protobuf.Any` may hold, besides Google's well-known types. */
  types?: readonly Class[] | undefined;
  /** The extensions to spell as `"[pkg.name]"`: what the plugin exports, or those of a loaded set. */
  extensions?: readonly DeclaredExtension[] | undefined;
  /** The model that knows the type. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

type RulesOf<Options> = Record<Exclude<keyof Options, 'model'>, Rule>;

export const TYPES_RULE: Rule = {
  expected: 'a list of contract classes',
  test: (value) => Array.isArray(value) && value.every((type) => typeof type === 'function'),
};

export const TO_JSON_RULES: RulesOf<ToJsonOptions> = {
  protoNames: flag,
  enumsAsNumbers: flag,
  writeDefaults: flag,
  keepUnknownFields: flag,
  types: TYPES_RULE,
  extensions: EXTENSIONS_RULE,
};

export const TO_JSON_STRING_RULES: RulesOf<ToJsonStringOptions> = {
  ...TO_JSON_RULES,
  indent: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
};

export const FROM_JSON_RULES: RulesOf<FromJsonOptions> = {
  ignoreUnknownFields: flag,
  ignoreUnknownKeys: flag,
  exactTimes: flag,
  types: TYPES_RULE,
  extensions: EXTENSIONS_RULE,
};
