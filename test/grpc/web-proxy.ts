import { Metadata, type Client, type StatusObject } from '@grpc/grpc-js';

function frame(flags: number, body: Buffer) {
  const header = Buffer.of(flags, 0, 0, 0, 0);
  header.writeUInt32BE(body.length, 1);
  return Buffer.concat([header, body]);
}

const same = (bytes: Buffer) => bytes;
const entriesOf = (metadata: Metadata) =>
  Object.entries(metadata.toHttp2Headers()).map(([name, value]) => [name, `${value}`]);

/** A `fetch` that passes gRPC-Web on to a gRPC server, as Envoy does. */
export const webProxy = (connection: Client) => (path: string, init: RequestInit) =>
  new Promise<Response>((resolve) => {
    const headers = [...new Headers(init.headers)];
    const isLegal = (entry: string[]) => /^[\w.-]+,[ -~]*$/.test(`${entry}`);
    const metadata = Metadata.fromHttp2Headers(Object.fromEntries(headers.filter(isLegal)));
    const request = Buffer.from(init.body as Uint8Array).subarray(5);
    const call = connection.makeServerStreamRequest(path, same, same, request, metadata);
    init.signal?.addEventListener('abort', () => call.cancel());
    const ended = new Promise<StatusObject>((done) =>
      call.on('status', done).on('error', () => {}),
    );
    async function* frames() {
      try {
        for await (const message of call) yield frame(0, message);
      } catch {
        // The status says the same.
      }
      const { code, details, metadata } = await ended;
      const status = [`grpc-status:${code}`, `grpc-message:${encodeURI(details)}`];
      const lines = [...status, ...entriesOf(metadata).map((entry) => entry.join(':'))];
      yield frame(0x80, Buffer.from(lines.join('\r\n')));
    }
    let isAnswered = false;
    const answer = (metadata = new Metadata()) => {
      if (isAnswered) return;
      isAnswered = true;
      const headers = Object.fromEntries(entriesOf(metadata));
      headers['content-type'] = 'application/grpc-web+proto';
      resolve(new Response(frames(), { headers }));
    };
    call.on('metadata', answer).on('status', () => answer());
  });
