import type { Server, UntypedServiceImplementation } from '@grpc/grpc-js';
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { RuntimeTypeModel } from '../model/runtime-type-model.js';
import { callable, checkOptions } from '../plan/validate.js';
import { Linker } from '../precompiled/linker.js';
import type { PrecompiledModel } from '../precompiled/model.js';
import { chainOf } from '../service/chain.js';
import { positive } from '../service/client-options.js';
import { calledMethod, INTERCEPTORS_RULE, type Interceptor } from '../service/interceptor.js';
import type { Method } from '../service/methods.js';
import { SERVICE_MODEL_RULE, type ServiceModel } from '../service/model.js';
import { checkService, type Service } from '../service/service.js';
import type { IsEmpty, Messages, Sent } from '../service/signatures.js';
import type { ValueOf } from '../types/expressions.js';
import type { CallContext } from './context.js';
import { readBeforeInterceptors, unread } from './requests.js';
import { adapt } from './serve-call.js';
import { asServed, logError, reporter } from './served-methods.js';
import { definitionOf, type MethodDefinition } from './service.js';
import { unwrap } from './streams.js';

/**
 * A handler may return nothing, and yet code that calls one gets a message. Overloads are compared
 * with their type parameters erased, so only the second limits handlers; a call takes the first.
 */
interface EmptyHandler<Request, Response> {
  <Result extends Response = Response>(
    request: Request,
    context: CallContext,
  ): Result | Promise<Result>;
  <Result extends Response = Response>(
    request: Request,
    context: CallContext,
  ): Response | void | Promise<Result | Response | void>;
}

type Input<Request, IsStream> = IsStream extends true
  ? AsyncIterableIterator<ValueOf<Request>>
  : ValueOf<Request>;

/** As with C#'s `Task<Stream>`, opening a stream of bytes may take time. */
type Answers<Response> = [Response] extends ['bytes']
  ? Messages<Uint8Array> | Promise<Messages<Uint8Array>>
  : Messages<Sent<Response>>;

/** A handler for each method of a service. For a stream of responses, write a generator. */
export type ServiceHandlers<S extends Service> = {
  readonly [Key in keyof S['methods']]: S['methods'][Key] extends Method<
    infer Request,
    infer Response,
    infer RequestStream,
    infer ResponseStream
  >
    ? [ResponseStream, IsEmpty<Response>] extends [false, true]
      ? EmptyHandler<Input<Request, RequestStream>, Sent<Response>>
      : (
          request: Input<Request, RequestStream>,
          context: CallContext,
        ) => ResponseStream extends true
          ? Answers<Response>
          : Sent<Response> | Promise<Sent<Response>>
    : never;
};

/** The options of `addService`. */
export interface HandlerOptions {
  /**
   * Gets the errors whose messages are kept from the client: what a handler throws, other than an
   * `RpcError`, and why a message cannot be read or written. The default logs to the console.
   * @param path The method, such as `/Shop.Orders/Find`.
   */
  onError?: ((error: unknown, path: string) => void) | undefined;
  /** Writes and reads the messages in place of the service's model. It may be precompiled. */
  model?: ServiceModel | undefined;
  /** They stand around every handler, the first one outermost. */
  interceptors?: readonly Interceptor[] | undefined;
  /**
   * The bytes of memory that the requests of all running calls in the process may take together. A
   * request to this service that does not fit gets `RESOURCE_EXHAUSTED`. The default is half the heap.
   */
  memoryBudget?: number | undefined;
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
  checkService(service);
  checkOptions(service.name, options, {
    onError: callable,
    model: SERVICE_MODEL_RULE,
    interceptors: INTERCEPTORS_RULE,
    memoryBudget: positive,
  });
  const { onError = logError, model, interceptors, memoryBudget } = options;
  const chain = interceptors?.length ? chainOf(service, interceptors) : undefined;
  checkPrecompiled(service, model ?? service.model);
  const definition: Record<string, MethodDefinition> = {};
  const implementation: UntypedServiceImplementation = {};
  for (const [key, method] of Object.entries(definitionOf(service, model))) {
    const handler: unknown = handlers?.[key];
    if (typeof handler !== 'function') {
      invalidModel(`${service.name}.${key}`, `expected a handler, got ${describe(handler)}`);
    }
    const report = reporter(onError, method.path);
    const { responseSerialize } = asServed(method, report);
    const reading = { deserialize: method.requestDeserialize, report, memoryBudget };
    definition[key] = {
      ...method,
      requestDeserialize: (bytes) => unread(bytes, reading),
      responseSerialize: (response) => responseSerialize(unwrap(response)),
    };
    implementation[key] = adapt(calledMethod(service, key), handler.bind(handlers), chain, report);
  }
  readBeforeInterceptors(server);
  server.addService(definition, implementation);
}

/** A stale model should stop a server as it starts. Any other model may yet be set up. */
function checkPrecompiled({ methods }: Service, model: ServiceModel | undefined): void {
  if (model instanceof RuntimeTypeModel) return;
  const linker = (model as Partial<PrecompiledModel> | undefined)?.catalog?.current();
  if (!(linker instanceof Linker)) return;
  for (const { request, response } of Object.values(methods)) {
    linker.prepare(request);
    linker.prepare(response);
  }
}
