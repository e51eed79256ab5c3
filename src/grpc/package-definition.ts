import type { ServiceDefinition } from '@grpc/grpc-js';
import { invalidModel } from '../errors/errors.js';
import type { FileDescriber } from '../schema/descriptors/describe.js';
import { encodeFile } from '../schema/descriptors/encode.js';
import { describeServices } from '../schema/descriptors/files.js';
import { checkService, wireNameOf, type Service } from '../service/service.js';
import { asServed } from './served-methods.js';
import { definitionOf } from './service.js';

/** TypeScript takes this for the enum of `@grpc/proto-loader` because it has the same name. */
enum IdempotencyLevel {
  IDEMPOTENCY_UNKNOWN = 'IDEMPOTENCY_UNKNOWN',
}

interface MessageDefinition {
  format: 'Protocol Buffer 3 DescriptorProto';
  type: object;
  fileDescriptorProtos: Buffer[];
}

/** What `@grpc/proto-loader` adds to a method, and the types of `@grpc/reflection` ask for. */
interface LoadedMethod {
  requestType: MessageDefinition;
  responseType: MessageDefinition;
  options: {
    deprecated: boolean;
    idempotency_level: IdempotencyLevel;
    uninterpreted_option: never[];
  };
}

/**
 * The services as `@grpc/proto-loader` would load them from a .proto file: for `@grpc/reflection`,
 * the `packageDefinition` option of NestJS, and `loadPackageDefinition` of `@grpc/grpc-js`.
 * A method is known both by its name on the wire and by its key.
 * @example new ReflectionService(packageDefinitionOf(Orders)).addToServer(server)
 */
export function packageDefinitionOf(
  ...services: Service[]
): Record<string, Record<string, ServiceDefinition[string] & LoadedMethod>> {
  // Only on demand: a service that no schema can describe still serves.
  let files: FileDescriber[] | undefined;
  let encoded: Buffer[] | undefined;
  const described = (): FileDescriber[] => (files ??= describeServices(services));
  const protos = (): Buffer[] =>
    (encoded ??= described().map(({ descriptor }) => encodeFile(descriptor)));

  const messageOf = (path: string, side: 'inputType' | 'outputType'): MessageDefinition => ({
    format: 'Protocol Buffer 3 DescriptorProto',
    get type() {
      const [name] = described().flatMap(({ methods }) => methods.get(path)?.[side] ?? []);
      return described()
        .find(({ messages }) => messages.has(name))!
        .messages.get(name)!;
    },
    get fileDescriptorProtos() {
      return protos();
    },
  });

  const definitions: ReturnType<typeof packageDefinitionOf> = {};
  for (const service of services) {
    checkService(service);
    if (Object.hasOwn(definitions, service.name)) {
      invalidModel(service.name, 'another service has the same name');
    }
    const methods = Object.entries(definitionOf(service)).map(([key, method]) => {
      const loaded: LoadedMethod = {
        requestType: messageOf(method.path, 'inputType'),
        responseType: messageOf(method.path, 'outputType'),
        options: {
          deprecated: false,
          idempotency_level: IdempotencyLevel.IDEMPOTENCY_UNKNOWN,
          uninterpreted_option: [],
        },
      };
      return [
        wireNameOf(key, service.methods[key]),
        { ...asServed(method), originalName: key, ...loaded },
      ];
    });
    // Reflection looks for this on each entry. It is hidden, since the keys of a service are its methods.
    definitions[service.name] = Object.defineProperty(
      Object.fromEntries(methods),
      'fileDescriptorProtos',
      { get: protos },
    );
  }
  return definitions;
}
