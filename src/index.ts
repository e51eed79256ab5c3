export type { CompileMode } from './compile/compiler.js';
export type {
  CallbackDecorator,
  ContractDecorator,
  MemberDecorator,
  OneofDecorator,
} from './contracts/decorator-types.js';
export {
  ProtoAfterDeserialization,
  ProtoAfterSerialization,
  ProtoBeforeDeserialization,
  ProtoBeforeSerialization,
  ProtoContract,
  ProtoIgnore,
  ProtoInclude,
  ProtoMember,
  ProtoOneof,
  ProtoSubType,
} from './contracts/decorators.js';
export type { OneofCases, OneofOptions, OneofValue } from './contracts/oneof.js';
export type {
  ContractOptions,
  MemberOptions,
  StandardSchema,
  SubTypeOptions,
} from './contracts/options.js';
export { tupleOf } from './contracts/tuple.js';
export {
  DeserializeError,
  ModelError,
  ProtoError,
  SerializeError,
  type ErrorCode,
  type Issue,
} from './errors/errors.js';
export type { ConfluentHeader, ConfluentMessage, ConfluentOptions } from './framing/confluent.js';
export type { Framed } from './framing/read-frames.js';
export { PrefixStyle, type LengthPrefix } from './framing/prefix.js';
export type { LocatedRecord, RecordOptions } from './framing/records.js';
export type { ByteSource, Source } from './framing/sources.js';
export type { MixedItem } from './framing/streams.js';
export type { AnyModel } from './model/any-model.js';
export { defineContract, type Callbacks, type MetaType } from './model/meta-type.js';
export type { ModelOptions } from './model/options.js';
export { RuntimeTypeModel, Serializer } from './model/runtime-type-model.js';
export type { TypeModel } from './model/type-model.js';
export type { TypeSerializer } from './model/type-serializer.js';
export { asName, asString } from './types/as-text.js';
export {
  asNumber,
  asTicks,
  enumOf,
  mapOf,
  objectOf,
  recordOf,
  setOf,
  surrogate,
  type Boxed,
  type Class,
  type Conversion,
  type ProtoType,
  type TypeExpression,
  type UnderlyingType,
  type ValueOf,
} from './types/expressions.js';
export type { Writable } from './types/fit.js';
export { DataFormat, type CompatibilityLevel, type Dialect } from './types/options.js';
export {
  appendExtension,
  copyWith,
  create,
  equals,
  fromConfluent,
  getExtension,
  packAny,
  readConfluentHeader,
  setExtension,
  toConfluent,
  unpackAny,
  validate,
  whichOneof,
  type ExtensionOptions,
  type Init,
  type OneofKey,
  type PackedAny,
  type PackOptions,
  type ValueOptions,
} from './values/index.js';
export type { Picked, PickShape } from './values/parts/pick-types.js';
export { pick } from './values/parts/pick.js';
export type { ItemAt } from './values/parts/pick-types.js';
export { streamItems } from './values/parts/stream-items.js';
export type { Bytes, BytesLike } from './wire/bytes.js';
