/** The trailer in which protobuf-net.Grpc counts the bytes of a `Task<Stream>`. */
export const LENGTH_TRAILER = 'stream-length';

/** What is wrong with a byte stream that has ended, if anything. The trailer is optional. */
export function lengthMismatch(received: number, trailer: unknown): string | undefined {
  if (!trailer || Number(trailer) === received) return undefined;
  return `The stream had ${received} bytes, but its ${LENGTH_TRAILER} trailer says ${trailer}`;
}
