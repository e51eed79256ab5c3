export { BadRequest, BadRequest_FieldViolation, LocalizedMessage } from './details/bad-request.js';
export { findDetails } from './details/find-details.js';
export {
  DebugInfo,
  ErrorInfo,
  Help,
  Help_Link,
  PreconditionFailure,
  PreconditionFailure_Violation,
  QuotaFailure,
  QuotaFailure_Violation,
  RequestInfo,
  ResourceInfo,
  RetryInfo,
} from './details/other-details.js';
export { Empty } from './empty.js';
export type { CalledMethod, InterceptedCall, Interceptor, Next } from './interceptor.js';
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
