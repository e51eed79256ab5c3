export {
  byteStream,
  clientStreaming,
  duplexStreaming,
  Empty,
  serverStreaming,
  unary,
  type Interceptor,
  // What `unary` gives. A declaration file that imports only this entry point needs a name for it.
  type Method as AnyMethod,
  type MethodOptions,
  type ServiceModel,
} from '../service/index.js';
export type { CallOptions } from './call-options.js';
export type { MessageType, Method, Methods, ServiceOptions } from './class-methods.js';
export { createClient, type ClientOptions, type ServiceClient } from './client.js';
export { contextOf, contextValue, type CallContext, type ContextValue } from './context.js';
export { packageDefinitionOf } from './package-definition.js';
export { richError } from './rich-error.js';
export { RpcError } from './rpc-error.js';
export { addService, type HandlerOptions, type ServiceHandlers } from './server.js';
export { defineService, type Service } from './service.js';
export { statusOf } from './status.js';
