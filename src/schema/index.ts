export type { ContractInfo, EnumValueInfo, MemberInfo, TypeInfo } from './contract-info.js';
export { contractOf } from './contract-of.js';
export { explain, type ExplainOptions } from './explain/explain.js';
export type { ByteTotals, ExplainedField, Explanation, Saving } from './explain/explanation.js';
export { getProto } from './proto/get-proto.js';
export type { FileOptions, ProtoSyntax, SchemaOptions } from './proto/options.js';
export { getOption, type CustomOption } from './get-option.js';
export type { LoadedExtension } from './load/builder.js';
export {
  loadDescriptors,
  type LoadedDescriptors,
  type LoadOptions,
} from './load/load-descriptors.js';
