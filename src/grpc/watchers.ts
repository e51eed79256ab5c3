// What a client has to know of the interceptors of `@grpc/grpc-js`.
//
// Such an interceptor may answer while its call is being made, as a cache does. The
// events are then over before the caller has the call. Only a client's `callInvocationTransformer`
// sees a call sooner, and there is no public way to set one later.
import { Client, credentials, type CallProperties, type Channel } from '@grpc/grpc-js';

type Transformer = (
  properties: CallProperties<unknown, unknown>,
) => CallProperties<unknown, unknown>;
type Slots = Record<symbol, Transformer | undefined>;

/** The key under which a client keeps its transformer. */
const SLOT = ((): symbol | undefined => {
  const mark: Transformer = (properties) => properties;
  const options = { callInvocationTransformer: mark, channelOverride: {} as Channel };
  const probe = new Client('', credentials.createInsecure(), options) as unknown as Slots;
  return Object.getOwnPropertySymbols(probe).find((key) => probe[key] === mark);
})();

/** Makes a call with `start`, and gives it to `listen` before it has any event. */
export function startListening<Call>(
  connection: Client,
  start: () => Call,
  listen: (call: Call) => void,
): void {
  if (!SLOT) return listen(start());
  const slots = connection as unknown as Slots;
  const own = slots[SLOT];
  let early: unknown;
  slots[SLOT] = (properties) => {
    slots[SLOT] = own;
    const transformed = own ? own.call(connection, properties) : properties;
    listen((early = transformed.call) as Call);
    return transformed;
  };
  try {
    const call = start();
    if (!early) listen(call);
  } finally {
    slots[SLOT] = own;
  }
}

/** Whether anything between a client's methods and its channel may look at messages. */
export function isWatched(connection: Client): boolean {
  if (connection.makeUnaryRequest !== Client.prototype.makeUnaryRequest) return true;
  // A client keeps its transformer and its two lists of interceptors under private symbols.
  return Object.getOwnPropertySymbols(connection).some((key) => {
    const value: unknown = Reflect.get(connection, key);
    return Array.isArray(value) ? value.length > 0 : typeof value === 'function';
  });
}
