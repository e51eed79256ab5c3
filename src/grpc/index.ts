export { createClient, type CallOptions, type ServiceClient } from './client.js';
export {
  clientStreaming,
  duplexStreaming,
  serverStreaming,
  unary,
  type MessageType,
  type Method,
  type MethodOptions,
  type Methods,
} from './methods.js';
export { RpcError } from './rpc-error.js';
export type { CallContext } from './serve-call.js';
export { addService, type HandlerOptions, type ServiceHandlers } from './server.js';
export { defineService, type Service, type ServiceOptions } from './service.js';
