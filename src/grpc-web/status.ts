import { status } from '../service/status.js';

/** A call that failed, with the properties of the `ServiceError` of `@grpc/grpc-js`. */
export class ServiceError extends Error {
  override name = 'ServiceError';
  /** One of `status`. */
  readonly code: number;
  /** The server's text, or what went wrong on the way. */
  readonly details: string;
  /** The trailers, or the headers of a reply that is not gRPC-Web. */
  readonly metadata: Headers;

  constructor(
    code: number,
    details: string,
    options: { metadata?: Headers | undefined; cause?: unknown } = {},
  ) {
    super(`${code} ${Object.keys(status)[code] ?? 'UNKNOWN'}: ${details}`, options);
    this.code = code;
    this.details = details;
    this.metadata = options.metadata ?? new Headers();
  }
}

export function failedBy(cause: unknown, code: number, what: string): never {
  throw new ServiceError(code, `${what}: ${(cause as Error | null)?.message ?? cause}`, { cause });
}

/** From "HTTP to gRPC Status Code Mapping" in gRPC's documentation. */
const HTTP_STATUSES: Record<number, number | undefined> = {
  400: status.INTERNAL,
  401: status.UNAUTHENTICATED,
  403: status.PERMISSION_DENIED,
  404: status.UNIMPLEMENTED,
  429: status.UNAVAILABLE,
  502: status.UNAVAILABLE,
  503: status.UNAVAILABLE,
  504: status.UNAVAILABLE,
};

/** For a reply that is not gRPC-Web, such as a proxy's error page. */
export function httpFailure(reply: Response): ServiceError {
  const type = reply.headers.get('content-type') ?? 'no content type';
  const from = reply.redirected ? `, after a redirect to ${reply.url}` : '';
  const details = `Expected a gRPC-Web reply, got HTTP ${reply.status} with ${type}${from}`;
  const code = HTTP_STATUSES[reply.status] ?? status.UNKNOWN;
  return new ServiceError(code, details, { metadata: reply.headers });
}

/** Takes the status out of the trailers. There is no `failure` only if it is OK. */
export function splitStatus(trailers: Headers): { metadata: Headers; failure?: ServiceError } {
  const code = trailers.get('grpc-status');
  const text = percentDecode(trailers.get('grpc-message') ?? '');
  const metadata = new Headers(trailers);
  metadata.delete('grpc-status');
  metadata.delete('grpc-message');
  const isValid = /^\d+$/.test(code ?? '');
  if (isValid && Number(code) === status.OK) return { metadata };
  const failure = isValid
    ? new ServiceError(Number(code), text, { metadata })
    : new ServiceError(status.UNKNOWN, `The trailers have no valid grpc-status: ${code}`, {
        metadata,
      });
  return { metadata, failure };
}

/** The protocol forbids dropping a message that is encoded wrongly. */
function percentDecode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
