import { Metadata, status, type ServiceError } from '@grpc/grpc-js';

/** A failure on the client's side, in the form of those of `@grpc/grpc-js`. */
export function serviceError(
  code: status,
  details: string,
  { metadata = new Metadata(), ...options }: { metadata?: Metadata; cause?: unknown } = {},
): ServiceError {
  return Object.assign(new Error(`${code} ${status[code]}: ${details}`, options), {
    code,
    details,
    metadata,
  });
}

/** `@grpc/grpc-js` says INTERNAL when the peer ends a connection, as Node does after many resets. */
export function corrected(error: ServiceError): ServiceError {
  const isDropped =
    error.code === status.INTERNAL &&
    /^Received RST_STREAM .* internal client error: Session closed/.test(error.details);
  return isDropped
    ? serviceError(status.UNAVAILABLE, `Connection dropped: ${error.details}`)
    : error;
}
