export {
  byteStream,
  clientStreaming,
  duplexStreaming,
  Empty,
  serverStreaming,
  unary,
  type MethodOptions,
  type ServiceModel,
} from '../service/index.js';
export type { MessageType, Method, Methods, ServiceOptions } from './class-methods.js';
export { createClient, type ClientOptions, type ServiceClient } from './client.js';
export type { CallOptions } from './make-call.js';
export { packageDefinitionOf } from './package-definition.js';
export { richError } from './rich-error.js';
export { RpcError } from './rpc-error.js';
export type { CallContext } from './serve-call.js';
export { addService, type HandlerOptions, type ServiceHandlers } from './server.js';
export { defineService, type Service } from './service.js';
