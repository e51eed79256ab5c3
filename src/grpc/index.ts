export {
  byteStream,
  clientStreaming,
  duplexStreaming,
  Empty,
  serverStreaming,
  unary,
  type MessageType,
  type Method,
  type MethodOptions,
  type Methods,
  type ServiceModel,
  type ServiceOptions,
} from '../service/index.js';
export { createClient, type ClientOptions, type ServiceClient } from './client.js';
export type { CallOptions } from './make-call.js';
export { packageDefinitionOf } from './package-definition.js';
export { RpcError } from './rpc-error.js';
export type { CallContext } from './serve-call.js';
export { addService, type HandlerOptions, type ServiceHandlers } from './server.js';
export { defineService, type Service } from './service.js';
