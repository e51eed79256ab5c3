export type { CallOptions, ClientOptions, HeadersSource } from './options.js';
export { createClientWithModel, type ServiceClient } from './client.js';
export { createClient } from './default-client.js';
export { ServiceError, status } from './status.js';
