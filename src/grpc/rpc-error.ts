import type { Metadata, status } from '@grpc/grpc-js';

/** Throw this from a handler to end the call with a status, as C#'s `RpcException`. */
export class RpcError extends Error {
  override name = 'RpcError';
  /** The status that the client gets, such as `status.NOT_FOUND`. */
  readonly code: Exclude<status, status.OK>;
  /** Sent to the client with the trailers. */
  readonly metadata: Metadata | undefined;

  /** @param message The client gets it as `details`. */
  constructor(code: Exclude<status, status.OK>, message: string, metadata?: Metadata) {
    super(message);
    this.code = code;
    this.metadata = metadata;
  }
}
