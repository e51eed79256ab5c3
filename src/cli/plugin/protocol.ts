// What a compiler and a plugin exchange: the parts of google/protobuf/compiler/plugin.proto in use.
import { ProtoContract, ProtoMember } from '../../index.js';
import { FileDescriptor } from '../../schema/translate/descriptors.js';
import { LATEST_EDITION } from '../../schema/translate/features.js';

const PROTO3_OPTIONAL = 1;
const SUPPORTS_EDITIONS = 2;
const EDITION_PROTO2 = 998;

@ProtoContract()
export class CodeGeneratorRequest {
  @ProtoMember(1, ['string']) filesToGenerate: string[] = [];
  @ProtoMember(2, 'string') parameter = '';
  /** Those files and all that they import. */
  @ProtoMember(15, [FileDescriptor]) files: FileDescriptor[] = [];
}

@ProtoContract()
export class GeneratedFile {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(15, 'string') content = '';
}

@ProtoContract()
export class CodeGeneratorResponse {
  @ProtoMember(1, 'string') error?: string;
  @ProtoMember(2, 'uint32') supportedFeatures = PROTO3_OPTIONAL | SUPPORTS_EDITIONS;
  @ProtoMember(3, 'int32') minimumEdition = EDITION_PROTO2;
  @ProtoMember(4, 'int32') maximumEdition = LATEST_EDITION;
  @ProtoMember(15, [GeneratedFile]) files: GeneratedFile[] = [];
}

/** A fault in the schema or the options, which the compiler shows to the user. */
export class PluginError extends Error {}
