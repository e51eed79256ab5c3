// Apart from client.ts, so that a bundle with a precompiled model leaves the planner out.
import { invalidModel } from '../errors/errors.js';
import { Serializer } from '../model/runtime-type-model.js';
import type { Service } from '../service/service.js';
import { createClientWithModel, type ServiceClient } from './client.js';
import type { ClientOptions } from './options.js';

/**
 * A typed client that calls a service over gRPC-Web, with the service's model or the default one.
 * @example createClient(Orders, { baseUrl: 'https://example.com' })
 */
export function createClient<S extends Service>(
  service: S,
  options: ClientOptions,
): ServiceClient<S> {
  // The Node client has this option.
  if (Object(options).model) {
    invalidModel(service?.name, 'for a model, call createClientWithModel(service, model, options)');
  }
  return createClientWithModel(service, service?.model ?? Serializer, options);
}
