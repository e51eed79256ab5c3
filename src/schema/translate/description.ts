// Modules as plain data, which the printer turns into source and the loader into classes.
import type { ContractOptions, MemberOptions, SubTypeOptions } from '../../contracts/options.js';
import type { NamedTypes } from '../../types/expressions.js';
import type { Options } from './options.js';

/** An export of a generated module. */
export interface Reference {
  /** The module's path from the output folder, with `/` and no extension. */
  readonly module: string;
  /** What the module exports it as, claimed from `Names.ofModule()`. */
  readonly identifier: string;
  /** What to import it as where its identifier is taken, such as `common_Line`. */
  readonly alias?: string;
  /** Its full name with a dot in front, if it comes from a descriptor. */
  readonly fullName?: string;
}

/** The `meta` of what has custom options in a schema. */
export interface OptionsMeta {
  /** The fields of a message such as `google.protobuf.FieldOptions`, as hexadecimal text. */
  readonly protoOptions: string;
}

/** Plain text, of any number of lines. The printer makes it harmless. */
export interface Comments {
  /** Becomes JSDoc. */
  readonly doc?: string;
  /** Become `//` comments above it. */
  readonly notes?: readonly string[];
  readonly isDeprecated?: boolean;
}

export type TypeDescription =
  /** A 64-bit integer follows the style, unless it has `int64`. */
  | {
      readonly kind: 'named';
      readonly name: Exclude<keyof NamedTypes, 'object'>;
      readonly int64?: Options['int64'];
    }
  | { readonly kind: 'class'; readonly target: Reference }
  /** `table` is beside the target, with the same numbers under the names that a schema has. */
  | { readonly kind: 'enum'; readonly target: EnumDescription; readonly table?: Reference }
  | { readonly kind: 'list' | 'set'; readonly item: TypeDescription }
  | { readonly kind: 'map'; readonly key: TypeDescription; readonly value: TypeDescription }
  /** `optional` says, by item, which may be undefined. */
  | {
      readonly kind: 'tuple';
      readonly items: readonly TypeDescription[];
      readonly optional?: readonly boolean[];
    }
  | { readonly kind: 'jsonValue' | 'jsonObject' | 'empty' };

/** A 64-bit integer is a bigint in every style, and an enum's value is its number. */
export type Constant = NonNullable<MemberOptions['defaultValue']>;

export interface PropertyDescription {
  /** Claimed from `Names.ofClass()`. */
  readonly property: string;
  readonly type: TypeDescription;
  /** Without it the property is optional. `null` makes it nullable, and `[]` is any empty collection. `{}` is a new instance of its class. */
  readonly initial?: Constant | null | readonly [] | Record<string, never>;
  /** Whether it may be undefined in spite of its initial value. A member's options say so too. */
  readonly isOptional?: boolean;
  /** Whether a base class has the property too. */
  readonly isOverride?: boolean;
  readonly comments?: Comments;
}

/** A property that holds `{ case, value }`. All of its cases refer to one such object. */
export interface UnionDescription {
  /** Claimed from `Names.ofClass()`. */
  readonly property: string;
  /** What a schema calls the oneof, where that is not the property. */
  readonly name?: string;
  readonly comments?: Comments;
}

export interface MemberDescription extends PropertyDescription {
  readonly number: number;
  /** Printed in their order, but for those that are undefined. */
  readonly options: MemberOptions;
  /** What an optional property stands for while it is undefined. It goes in `static defaults`. */
  readonly fallback?: Constant;
  /** Present for a case of a union, whose `property` is then the name of the case. */
  readonly union?: UnionDescription;
}

export interface ClassDescription extends Reference {
  readonly kind: 'class';
  /** `isAbstract` also makes the class abstract. */
  readonly options: Omit<ContractOptions, 'surrogate'>;
  readonly base?: Reference;
  readonly includes: readonly {
    readonly number: number;
    readonly target: Reference;
    readonly options?: SubTypeOptions;
  }[];
  /** One without a number, such as the guard `countSpecified`, is a plain property. */
  readonly members: readonly (MemberDescription | PropertyDescription)[];
  readonly comments?: Comments;
}

export interface EnumDescription extends Reference {
  readonly kind: 'enum';
  /** What a schema calls it. */
  readonly name: string;
  /** The default is `'int32'`. With 64 bits the values are bigints, in every style. */
  readonly underlying?: 'int32' | 'uint32' | 'int64' | 'uint64';
  /** Whether values combine, so that its type must allow any integer. */
  readonly isFlags?: boolean;
  /** Whether it is only the `table` of another enum: an object in every syntax, and no type. */
  readonly isTable?: boolean;
  readonly values: readonly {
    /** Claimed from `Names.ofEnum()`. */
    readonly identifier: string;
    readonly value: number | bigint;
    /** Its name in JSON, where that is not the identifier. */
    readonly jsonName?: string;
    readonly meta?: OptionsMeta;
    readonly comments?: Comments;
  }[];
  readonly comments?: Comments;
}

export interface MethodDescription {
  /** Claimed from `Names.ofService()`. */
  readonly key: string;
  /** The name on the wire. */
  readonly name: string;
  readonly request: TypeDescription;
  /** `'byteStream'` is protobuf-net.Grpc's `Task<Stream>`. */
  readonly response: TypeDescription | 'byteStream';
  readonly requestStream: boolean;
  readonly responseStream: boolean;
  readonly meta?: OptionsMeta;
  readonly comments?: Comments;
}

export interface ServiceDescription extends Reference {
  readonly kind: 'service';
  /** The full name on the wire. */
  readonly name: string;
  readonly methods: readonly MethodDescription[];
  readonly meta?: OptionsMeta;
  readonly comments?: Comments;
}

/** A field that an extensible class keeps among its unknown ones. */
export interface ExtensionDescription extends Reference {
  readonly kind: 'extension';
  /** The full name, which JSON and text put in brackets. */
  readonly name: string;
  readonly extended: Reference;
  readonly number: number;
  readonly type: TypeDescription;
  readonly options: MemberOptions;
  readonly fallback?: Constant;
  readonly comments?: Comments;
}

export type Declaration =
  ClassDescription | EnumDescription | ServiceDescription | ExtensionDescription;

export interface ModuleDescription {
  /** The `module` of its declarations. */
  readonly path: string;
  /** The first line, such as `Generated by ... Do not edit.` */
  readonly banner: string;
  /** Comments below the banner. */
  readonly notes?: readonly string[];
  /** In any order. */
  readonly declarations: readonly Declaration[];
  /** For an index: exports of other modules, each under its own name or under `as`. */
  readonly reExports?: readonly { readonly target: Reference; readonly as?: string }[];
}
