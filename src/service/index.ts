export { Empty } from './empty.js';
export {
  byteStream,
  clientStreaming,
  duplexStreaming,
  serverStreaming,
  unary,
  type MessageType,
  type Method,
  type MethodOptions,
  type Methods,
} from './methods.js';
export type { ServiceModel } from './model.js';
export { defineService, type Service, type ServiceOptions } from './service.js';
