// How a server reads requests: not before they are asked for, and within one budget of memory.
import {
  ServerInterceptingCall,
  status,
  type Server,
  type ServerInterceptingCallInterface,
  type ServerInterceptor,
} from '@grpc/grpc-js';
import { DeserializeError } from '../errors/errors.js';
import { Lifetime } from '../service/lifetime.js';
import { heapSize, metered } from '../wire/limits.js';
import { badRequest } from './rich-error.js';
import { RpcError } from './rpc-error.js';
import { HEAP_SHARE } from './served-methods.js';
import type { Report } from './status.js';
import { unwrap, wrap } from './streams.js';

/** How the requests of one method are read. */
interface Reading {
  deserialize(this: void, bytes: Buffer): unknown;
  readonly report: Report;
  readonly memoryBudget: number | undefined;
}

/** `@grpc/grpc-js` deserializes all that arrives, and answers a failure itself. So it gets this. */
class Unread {
  constructor(
    readonly bytes: Buffer,
    readonly reading: Reading,
  ) {}
}

export const unread = (bytes: Buffer, reading: Reading): unknown => new Unread(bytes, reading);

/** This comes in place of a request that was refused before it reached its call. */
class Refused {
  constructor(readonly refusal: RpcError) {}
}

/** The memory that the requests of all running calls take. */
let memoryInUse = 0;

/** The requests of one call. It holds the memory of the last one until the next, or until the end. */
export class CallRequests {
  /** The status for a request that could not be read. */
  refusal: RpcError | undefined;
  private memoryHeld = 0;

  constructor(private readonly lifetime: Lifetime) {
    lifetime.onEnd(() => this.release());
  }

  /** Gives the request, or sets `refusal` and gives undefined. */
  read(message: unknown): unknown {
    if (message instanceof Refused) return void (this.refusal = message.refusal);
    if (!(message instanceof Unread)) return unwrap(message);
    const { deserialize, report, memoryBudget } = message.reading;
    // By default a request that is alone has only its own limit, which a model may have raised.
    const budget = memoryBudget ?? (memoryInUse > 0 ? heapSize() / 2 : Infinity);
    const meter = { heapShare: HEAP_SHARE, room: budget - memoryInUse, spent: 0 };
    try {
      const request = metered(meter, () => deserialize(message.bytes));
      // A view keeps all the bytes alive, and a model of the user's own counts nothing.
      const memory = Math.ceil(Math.max(meter.spent, message.bytes.length));
      if (memory > meter.room) {
        const reason = `a request of ${memory} bytes of memory does not fit in the memoryBudget`;
        throw new DeserializeError('MAX_MEMORY', reason, 'the request', -1);
      }
      if (!this.lifetime.isOver) {
        this.memoryHeld += memory;
        memoryInUse += memory;
      }
      return request;
    } catch (error) {
      return void (this.refusal = refusalFor(error, report));
    }
  }

  check(): void {
    if (this.refusal) throw this.refusal;
  }

  release(): void {
    memoryInUse -= this.memoryHeld;
    this.memoryHeld = 0;
  }
}

function refusalFor(error: unknown, report: Report): RpcError {
  if (error instanceof RpcError) return error;
  if (error instanceof DeserializeError && error.issues.length) return badRequest(error.issues);
  report(error);
  return error instanceof DeserializeError && error.code === 'MAX_MEMORY'
    ? new RpcError(status.RESOURCE_EXHAUSTED, 'The request would take too much memory')
    : new RpcError(status.INTERNAL, 'Error deserializing request');
}

type Listener = Parameters<ServerInterceptingCallInterface['start']>[0];

const readers = new WeakSet<ServerInterceptor>();

/**
 * The interceptors of `@grpc/grpc-js` look at requests, so on a server that has some, requests are
 * read just before them. There is no public way to add an interceptor to a server.
 */
export function readBeforeInterceptors(server: Server): void {
  const fields = server as object as { interceptors?: ServerInterceptor[] };
  const theirs = fields.interceptors;
  if (!theirs?.length || readers.has(theirs[0])) return;
  const reader: ServerInterceptor = (method, base) => {
    const lifetime = new Lifetime();
    const requests = new CallRequests(lifetime);
    let handler: Listener;
    const reading = (next: Listener): Listener => ({
      onReceiveMetadata: (metadata) => next.onReceiveMetadata(metadata),
      onReceiveHalfClose: () => next.onReceiveHalfClose(),
      onCancel: () => (lifetime.end(), next.onCancel()),
      onReceiveMessage(message) {
        if (!(message instanceof Unread)) return next.onReceiveMessage(message);
        const request = requests.read(message);
        // A refusal goes around the interceptors, which would take it for a request.
        if (requests.refusal) handler.onReceiveMessage(new Refused(requests.refusal));
        else next.onReceiveMessage(wrap(request));
      },
    });
    const below = new ServerInterceptingCall(base);
    below.start = (listener) => base.start(reading(listener));
    const above = theirs.reduce((call, interceptor) => interceptor(method, call), below);
    return Object.assign(new ServerInterceptingCall(above), {
      start: (listener: Listener) => above.start((handler = listener)),
      startRead() {
        if (method.requestStream) requests.release();
        above.startRead();
      },
    });
  };
  readers.add(reader);
  fields.interceptors = [reader];
}
