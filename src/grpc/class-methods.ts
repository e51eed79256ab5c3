// The callback API of `@grpc/grpc-js` needs messages to be objects, so here these names stand for
// classes. Those of `protocontract/service` take any type expression, as the functions of both do.
import type { TypeModel } from '../model/type-model.js';
import type { Method as AnyMethod } from '../service/methods.js';
import type { Class, TypeExpression } from '../types/expressions.js';

/** The contract of a request or a response: a class, or `() => Class` for one defined later. */
export type MessageType = Class | (() => Class);

/** One method of a service, made by `unary`, `serverStreaming` or the like. */
export type Method<
  Request extends TypeExpression = MessageType,
  Response extends TypeExpression = MessageType,
  RequestStream extends boolean = boolean,
  ResponseStream extends boolean = boolean,
> = AnyMethod<Request, Response, RequestStream, ResponseStream>;

/** Methods whose messages are classes, by the names that clients and handlers have for them. */
export type Methods = Readonly<Record<string, Method>>;

/** The options of `defineService`, with a model that has all of `Serializer`'s methods. */
export interface ServiceOptions {
  /** The model that writes and reads the messages. The default is `RuntimeTypeModel.default`. */
  model?: TypeModel | undefined;
}
