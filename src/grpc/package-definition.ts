import type { ServiceDefinition } from '@grpc/grpc-js';
import { invalidModel } from '../errors/errors.js';
import { checkService, wireNameOf, type Service } from '../service/service.js';
import { definitionOf } from './service.js';

/**
 * The services as `@grpc/proto-loader` would load them from a .proto file: for the
 * `packageDefinition` option of NestJS, and for `loadPackageDefinition` of `@grpc/grpc-js`.
 * A method is known both by its name on the wire and by its key.
 */
export function packageDefinitionOf(...services: Service[]): Record<string, ServiceDefinition> {
  const definitions: Record<string, ServiceDefinition> = {};
  for (const service of services) {
    checkService(service);
    if (Object.hasOwn(definitions, service.name)) {
      invalidModel(service.name, 'another service has the same name');
    }
    const methods = Object.entries(definitionOf(service)).map(([key, method]) => [
      wireNameOf(key, service.methods[key]),
      { ...method, originalName: key },
    ]);
    definitions[service.name] = Object.fromEntries(methods);
  }
  return definitions;
}
