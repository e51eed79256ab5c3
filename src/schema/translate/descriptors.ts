// The parts of google/protobuf/descriptor.proto that the translation reads.
import { ProtoContract, ProtoMember } from '../../contracts/decorators.js';
import { surrogate, type NamedTypes } from '../../types/expressions.js';
import { decodeUtf8 } from '../../wire/read-string.js';

/** Compilers pass comments and defaults on as they are, so these need not be valid UTF-8. */
const text = surrogate('bytes', {
  toWire: (value: string) => new TextEncoder().encode(value),
  fromWire(bytes) {
    try {
      return decodeUtf8(bytes, 0, bytes.length);
    } catch {
      return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    }
  },
});

/** The values of `FieldDescriptor.type` that go with a `typeName`. */
export const FieldType = { Group: 10, Message: 11, Enum: 14 } as const;
export const Label = { Required: 2, Repeated: 3 } as const;

/** The values of `FieldDescriptor.type` that name a scalar. */
export const SCALAR_NAMES: Readonly<Partial<Record<number, Exclude<keyof NamedTypes, 'object'>>>> =
  {
    1: 'double',
    2: 'float',
    3: 'int64',
    4: 'uint64',
    5: 'int32',
    6: 'fixed64',
    7: 'fixed32',
    8: 'bool',
    9: 'string',
    12: 'bytes',
    13: 'uint32',
    15: 'sfixed32',
    16: 'sfixed64',
    17: 'sint32',
    18: 'sint64',
  };

/** By the value of `FieldOptions.jstype`. */
export const JS_TYPES = [undefined, 'string', 'number'] as const;

/** Zero stands for a feature that is not set. */
@ProtoContract()
class FeatureSet {
  @ProtoMember(1, 'int32') fieldPresence = 0;
  @ProtoMember(3, 'int32') repeatedFieldEncoding = 0;
  @ProtoMember(5, 'int32') messageEncoding = 0;
}

/** Custom options are among the unknown fields, here and in the other messages of options. */
@ProtoContract({ extensible: true })
class FieldOptions {
  @ProtoMember(2, 'bool', { optional: true }) packed?: boolean;
  @ProtoMember(3, 'bool') deprecated = false;
  @ProtoMember(6, 'int32') jstype = 0;
  @ProtoMember(17, 'int32') retention = 0;
  @ProtoMember(21, FeatureSet) features?: FeatureSet;
}

@ProtoContract()
export class FieldDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, 'string') extendee = '';
  @ProtoMember(3, 'int32') number = 0;
  @ProtoMember(4, 'int32') label = 0;
  @ProtoMember(5, 'int32') type = 0;
  @ProtoMember(6, 'string') typeName = '';
  @ProtoMember(7, text) defaultValue?: string;
  @ProtoMember(8, FieldOptions) options?: FieldOptions;
  @ProtoMember(9, 'int32', { optional: true }) oneofIndex?: number;
  @ProtoMember(10, text) jsonName?: string;
  @ProtoMember(17, 'bool') proto3Optional = false;
}

/** From google/protobuf/json_enumvalue_options.proto. */
@ProtoContract()
class JsonEnumValueOptions {
  @ProtoMember(1, text) name?: string;
}

@ProtoContract({ extensible: true })
class EnumValueOptions {
  @ProtoMember(1, 'bool') deprecated = false;
  @ProtoMember(998, JsonEnumValueOptions) json?: JsonEnumValueOptions;
}

@ProtoContract()
export class EnumValueDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, 'int32') number = 0;
  @ProtoMember(3, EnumValueOptions) options?: EnumValueOptions;
}

@ProtoContract()
class EnumOptions {
  @ProtoMember(3, 'bool') deprecated = false;
}

@ProtoContract()
export class EnumDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, [EnumValueDescriptor]) values: EnumValueDescriptor[] = [];
  @ProtoMember(3, EnumOptions) options?: EnumOptions;
}

@ProtoContract()
class OneofDescriptor {
  @ProtoMember(1, 'string') name = '';
}

@ProtoContract()
class FieldRange {
  @ProtoMember(1, 'int32') start = 0;
  /** Exclusive. */
  @ProtoMember(2, 'int32') end = 0;
}

@ProtoContract({ extensible: true })
class MessageOptions {
  @ProtoMember(1, 'bool') messageSetWireFormat = false;
  @ProtoMember(3, 'bool') deprecated = false;
  @ProtoMember(7, 'bool') mapEntry = false;
}

@ProtoContract()
export class MessageDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, [FieldDescriptor]) fields: FieldDescriptor[] = [];
  @ProtoMember(3, [() => MessageDescriptor]) messages: MessageDescriptor[] = [];
  @ProtoMember(4, [EnumDescriptor]) enums: EnumDescriptor[] = [];
  @ProtoMember(5, [FieldRange]) extensionRanges: FieldRange[] = [];
  @ProtoMember(6, [FieldDescriptor]) extensions: FieldDescriptor[] = [];
  @ProtoMember(7, MessageOptions) options?: MessageOptions;
  @ProtoMember(8, [OneofDescriptor]) oneofs: OneofDescriptor[] = [];
  @ProtoMember(9, [FieldRange]) reservedRanges: FieldRange[] = [];
  @ProtoMember(10, ['string']) reservedNames: string[] = [];
}

/** The options of a service and of a method. */
@ProtoContract({ extensible: true })
class RpcOptions {
  @ProtoMember(33, 'bool') deprecated = false;
}

@ProtoContract()
export class MethodDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, 'string') inputType = '';
  @ProtoMember(3, 'string') outputType = '';
  @ProtoMember(4, RpcOptions) options?: RpcOptions;
  @ProtoMember(5, 'bool') clientStreaming = false;
  @ProtoMember(6, 'bool') serverStreaming = false;
}

@ProtoContract()
export class ServiceDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, [MethodDescriptor]) methods: MethodDescriptor[] = [];
  @ProtoMember(3, RpcOptions) options?: RpcOptions;
}

@ProtoContract()
export class Location {
  /** Field numbers and list indexes, from the file down to the element. */
  @ProtoMember(1, ['int32']) path: number[] = [];
  @ProtoMember(3, text) leadingComments = '';
  @ProtoMember(4, text) trailingComments = '';
  @ProtoMember(6, [text]) detachedComments: string[] = [];
}

@ProtoContract()
export class SourceCodeInfo {
  @ProtoMember(1, [Location]) locations: Location[] = [];
}

@ProtoContract()
class FileOptions {
  @ProtoMember(50, FeatureSet) features?: FeatureSet;
}

@ProtoContract()
export class FileDescriptor {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, 'string') package = '';
  @ProtoMember(3, ['string']) dependencies: string[] = [];
  @ProtoMember(4, [MessageDescriptor]) messages: MessageDescriptor[] = [];
  @ProtoMember(5, [EnumDescriptor]) enums: EnumDescriptor[] = [];
  @ProtoMember(6, [ServiceDescriptor]) services: ServiceDescriptor[] = [];
  @ProtoMember(7, [FieldDescriptor]) extensions: FieldDescriptor[] = [];
  @ProtoMember(8, FileOptions) options?: FileOptions;
  /** A `SourceCodeInfo`, which is large, and so is read only where comments are wanted. */
  @ProtoMember(9, 'bytes') sourceCodeInfo?: Uint8Array;
  @ProtoMember(12, 'string') syntax = 'proto2';
  @ProtoMember(14, 'int32') edition = 0;
}
