export type { HeadersSource } from '../service/client-options.js';
export type { Interceptor } from '../service/interceptor.js';
export { status } from '../service/status.js';
export type { CallOptions, ClientOptions } from './options.js';
export { createClientWithModel, type ServiceClient } from './client.js';
export { createClient } from './default-client.js';
export { ServiceError } from './status.js';
