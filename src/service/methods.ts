import { anything, checkOptions, text } from '../plan/validate.js';
import type { TypeExpression } from '../types/expressions.js';

/** The type of a request or a response: a class, `() => Class`, `'string'`, `[Item]` and so on. */
export type MessageType = TypeExpression;

/** The options of `unary` and of the three streaming kinds. */
export interface MethodOptions {
  /** The method's name on the wire. The default is its key with a capital first letter. */
  name?: string | undefined;
  /** Any value of your own, which the method keeps as `meta`. */
  meta?: unknown;
}

/** One method of a service, made by `unary`, `serverStreaming` or the like. */
export interface Method<
  Request extends MessageType = MessageType,
  Response extends MessageType = MessageType,
  RequestStream extends boolean = boolean,
  ResponseStream extends boolean = boolean,
> extends Readonly<MethodOptions> {
  /** The type of what the client sends. */
  readonly request: Request;
  /** The type of what the server sends. */
  readonly response: Response;
  /** Whether the client sends any number of messages, instead of one. */
  readonly requestStream: RequestStream;
  /** Whether the server sends any number of messages, instead of one. */
  readonly responseStream: ResponseStream;
  /** Set by `byteStream`: the responses are pieces of one run of bytes, cut at any place. */
  readonly isByteStream?: boolean | undefined;
}

/** The methods of a service, by the names that clients and handlers have for them. */
export type Methods = Readonly<Record<string, Method>>;

function checked(options: MethodOptions = {}): MethodOptions {
  checkOptions('a method', options, { name: text, meta: anything });
  return options;
}

/** A method with one request and one response. */
export function unary<const Request extends MessageType, const Response extends MessageType>(
  request: Request,
  response: Response,
  options?: MethodOptions,
): Method<Request, Response, false, false> {
  return { ...checked(options), request, response, requestStream: false, responseStream: false };
}

/** A method with one request and a stream of responses. */
export function serverStreaming<
  const Request extends MessageType,
  const Response extends MessageType,
>(
  request: Request,
  response: Response,
  options?: MethodOptions,
): Method<Request, Response, false, true> {
  return { ...checked(options), request, response, requestStream: false, responseStream: true };
}

/** A method with a stream of requests and one response. */
export function clientStreaming<
  const Request extends MessageType,
  const Response extends MessageType,
>(
  request: Request,
  response: Response,
  options?: MethodOptions,
): Method<Request, Response, true, false> {
  return { ...checked(options), request, response, requestStream: true, responseStream: false };
}

/** A method with a stream in each direction, both open at once. */
export function duplexStreaming<
  const Request extends MessageType,
  const Response extends MessageType,
>(
  request: Request,
  response: Response,
  options?: MethodOptions,
): Method<Request, Response, true, true> {
  return { ...checked(options), request, response, requestStream: true, responseStream: true };
}

/**
 * A method that answers with a run of bytes, as `Task<Stream>` in protobuf-net.Grpc. The handler
 * returns chunks, such as a file's stream, and the client gets chunks, which may be cut elsewhere.
 */
export function byteStream<const Request extends MessageType>(
  request: Request,
  options?: MethodOptions,
): Method<Request, 'bytes', false, true> {
  return { ...serverStreaming(request, 'bytes', options), isByteStream: true };
}
