import type { Server, UntypedServiceImplementation } from '@grpc/grpc-js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { callable, checkOptions } from '../plan/validate.js';
import type { ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import type { Method } from '../service/methods.js';
import { adapt, type CallContext, type Report } from './serve-call.js';
import type { Service } from '../service/service.js';
import { definitionOf, type MethodDefinition } from './service.js';
import type { Messages } from './streams.js';

/** A handler for each method of a service. For a stream of responses, write a generator. */
export type ServiceHandlers<S extends Service> = {
  readonly [Key in keyof S['methods']]: S['methods'][Key] extends Method<
    infer Request,
    infer Response,
    infer RequestStream,
    infer ResponseStream
  >
    ? (
        request: RequestStream extends true
          ? AsyncIterableIterator<ValueOf<Request>>
          : ValueOf<Request>,
        context: CallContext,
      ) => ResponseStream extends true
        ? Messages<Writable<ValueOf<Response>>>
        : Writable<ValueOf<Response>> | Promise<Writable<ValueOf<Response>>>
    : never;
};

/** The options of `addService`. */
export interface HandlerOptions {
  /**
   * Gets the errors whose messages are kept from the client: what a handler throws, other than an
   * `RpcError`, and why a message cannot be read or written. The default logs to the console.
   * @param path The method, such as `/Shop.Orders/Find`.
   */
  onError?: (error: unknown, path: string) => void;
}

/**
 * Serves a service on a server of `@grpc/grpc-js`.
 * @param handlers An object or an instance of a class, with a function for each method.
 */
export function addService<S extends Service>(
  server: Server,
  service: S,
  handlers: ServiceHandlers<S>,
  options: HandlerOptions = {},
): void {
  checkOptions(service.name, options, { onError: callable });
  const { onError = logError } = options;
  const definition: Record<string, MethodDefinition> = {};
  const implementation: UntypedServiceImplementation = {};
  for (const [key, method] of Object.entries(definitionOf(service))) {
    const handler: unknown = handlers[key];
    if (typeof handler !== 'function') {
      invalidModel(`${service.name}.${key}`, `expected a handler, got ${describe(handler)}`);
    }
    const report: Report = (error) => onError(error, method.path);
    definition[key] = {
      ...method,
      requestDeserialize: reporting(method.requestDeserialize, report),
      responseSerialize: reporting(method.responseSerialize, report),
    };
    implementation[key] = adapt(method, handler.bind(handlers), report);
  }
  server.addService(definition, implementation);
}

function logError(error: unknown, path: string): void {
  console.error(`A call to ${path} failed:`, error);
}

/** `@grpc/grpc-js` ends the call when a serializer throws, and tells nobody why. */
function reporting<From, To>(convert: (value: From) => To, report: Report): (value: From) => To {
  return (value) => {
    try {
      return convert(value);
    } catch (error) {
      report(error);
      throw error;
    }
  };
}
