import type { AnyModel } from '../../model/any-model.js';
import { MODEL_RULE } from '../../model/resolve.js';
import { checkOptions, flag, text, type Rule } from '../../plan/validate.js';
import { isIdentifier } from '../names.js';

/** The language of a .proto file. */
export type ProtoSyntax = 'proto3' | 'proto2' | 'edition2023' | 'edition2026';

export const SYNTAXES: ProtoSyntax[] = ['proto3', 'proto2', 'edition2023', 'edition2026'];

/** The `option` lines of a .proto file, which steer the code generators of other languages. */
export interface FileOptions {
  /** The namespace of the C# classes. */
  csharp_namespace?: string | undefined;
  /** The import path of the Go package. */
  go_package?: string | undefined;
  /** The package of the Java classes. */
  java_package?: string | undefined;
  /** The name of the Java class that stands for the file. */
  java_outer_classname?: string | undefined;
  /** Give each top-level type a Java file of its own. */
  java_multiple_files?: boolean | undefined;
  /** What Objective-C class names start with. */
  objc_class_prefix?: string | undefined;
  /** What PHP class names start with. */
  php_class_prefix?: string | undefined;
  /** The namespace of the PHP classes. */
  php_namespace?: string | undefined;
  /** The namespace of the PHP metadata classes. */
  php_metadata_namespace?: string | undefined;
  /** The module of the Ruby classes. */
  ruby_package?: string | undefined;
  /** What Swift type names start with. */
  swift_prefix?: string | undefined;
  /** Let C++ messages live in arenas. */
  cc_enable_arenas?: boolean | undefined;
  /** What C++ and Java code is tuned for. */
  optimize_for?: 'SPEED' | 'CODE_SIZE' | 'LITE_RUNTIME' | undefined;
  /** Mark the whole file as deprecated. */
  deprecated?: boolean | undefined;
}

/** The options of `getProto`. */
export interface SchemaOptions {
  /** The default is `'proto3'`, unless it lacks an enum's JSON names or a generated class's defaults. */
  syntax?: ProtoSyntax | undefined;
  /** The package, such as `'shop.v1'`. The default is that of the service or the first contract. */
  package?: string | undefined;
  /** File options, such as `{ csharp_namespace: 'Shop' }`. */
  fileOptions?: FileOptions | undefined;
  /** Write the value `Red` of the enum `Color` as `Color_Red`, since enums share one scope. */
  includeEnumNamePrefix?: boolean | undefined;
  /** The model that knows the types. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

/** What reflection can ask for too. Its names reach no other program's source. */
export interface DefineOptions extends SchemaOptions {
  /** Number a class or an enum whose name is taken, as those of two C# namespaces may be. */
  numbersClashes?: boolean | undefined;
}

const SCHEMA_RULES: Record<keyof SchemaOptions, Rule> = {
  syntax: SYNTAXES,
  package: {
    expected: "a name such as 'shop.v1'",
    test: (value) => typeof value === 'string' && value.split('.').every(isIdentifier),
  },
  fileOptions: { expected: 'an object', test: (value) => typeof value === 'object' && !!value },
  includeEnumNamePrefix: flag,
  model: MODEL_RULE,
};

const FILE_RULES: Record<keyof FileOptions, Rule> = {
  csharp_namespace: text,
  go_package: text,
  java_package: text,
  java_outer_classname: text,
  java_multiple_files: flag,
  objc_class_prefix: text,
  php_class_prefix: text,
  php_namespace: text,
  php_metadata_namespace: text,
  ruby_package: text,
  swift_prefix: text,
  cc_enable_arenas: flag,
  optimize_for: ['SPEED', 'CODE_SIZE', 'LITE_RUNTIME'],
  deprecated: flag,
};

export function checkSchemaOptions(options: SchemaOptions): void {
  checkOptions('the options of getProto', options, SCHEMA_RULES);
  checkOptions('the fileOptions of getProto', options.fileOptions ?? {}, FILE_RULES);
}
