import { Metadata, status, type ServiceError } from '@grpc/grpc-js';

/** A failure on the client's side, in the form of those of `@grpc/grpc-js`. */
export function serviceError(
  code: status,
  details: string,
  metadata = new Metadata(),
): ServiceError {
  return Object.assign(new Error(`${code} ${status[code]}: ${details}`), {
    code,
    details,
    metadata,
  });
}

export const deadlineExceeded = (): ServiceError =>
  serviceError(status.DEADLINE_EXCEEDED, 'Deadline exceeded');
