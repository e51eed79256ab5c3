import type { ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';

/** The messages to send: an array, a generator or any other iterable. */
export type Messages<T> = Iterable<T> | AsyncIterable<T>;

/** What can be sent as a message of a type. */
export type Sent<Type> = Writable<ValueOf<Type>>;

/** Whether a type is a class with no properties, whose message can go without saying. */
export type IsEmpty<Type> = [object, keyof ValueOf<Type>] extends [ValueOf<Type>, never]
  ? true
  : false;

/** The parameters of a call with one request. */
export type OneRequest<Request, Options> =
  IsEmpty<Request> extends true
    ? [request?: Sent<Request>, options?: Options]
    : [request: Sent<Request>, options?: Options];

/** What a call gives its caller. */
export type Responses<Response, IsStream> = IsStream extends true
  ? AsyncIterableIterator<ValueOf<Response>>
  : Promise<ValueOf<Response>>;
