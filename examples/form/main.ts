// A form whose errors come from the rules of its contract. The handler has no checks of its own.
//
//   npx tsx examples/form/main.ts
import { Client, credentials, Server, ServerCredentials } from '@grpc/grpc-js';
import { buildSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { addService } from 'protocontract/grpc';
import { Orders } from './contracts.js';

const server = new Server();
addService(server, Orders, { place: ({ email, boxes }) => `${boxes} on the way to ${email}` });

function frame(flags: number, body: Buffer): Buffer {
  const header = Buffer.of(flags, 0, 0, 0, 0);
  header.writeUInt32BE(body.length, 1);
  return Buffer.concat([header, body]);
}

/** Passes a unary call on from gRPC-Web to gRPC. In production, a proxy such as Envoy does this. */
function forward(connection: Client, path: string, body: Buffer, response: ServerResponse): void {
  const same = (bytes: Buffer) => bytes;
  connection.makeUnaryRequest(path, same, same, body.subarray(5), (error, answer) => {
    const failure = error && {
      ...error.metadata.toHttp2Headers(),
      'grpc-status': error.code,
      'grpc-message': encodeURIComponent(error.details),
    };
    response.writeHead(200, { ...failure, 'content-type': 'application/grpc-web+proto' });
    if (answer) response.write(frame(0, answer));
    response.end(answer && frame(0x80, Buffer.from('grpc-status: 0')));
  });
}

const [script] = buildSync({
  entryPoints: [join(__dirname, 'page.ts')],
  tsconfig: join(__dirname, '../../tsconfig.json'),
  bundle: true,
  target: 'es2022',
  write: false,
}).outputFiles;

server.bindAsync('127.0.0.1:0', ServerCredentials.createInsecure(), (error, port) => {
  if (error) throw error;
  const connection = new Client(`127.0.0.1:${port}`, credentials.createInsecure());
  const site = createServer(async (request, response) => {
    const { method, url = '' } = request;
    if (method === 'POST') return forward(connection, url, await buffer(request), response);
    const isScript = url === '/page.js';
    response.writeHead(200, { 'content-type': isScript ? 'text/javascript' : 'text/html' });
    response.end(isScript ? script.text : readFileSync(join(__dirname, 'index.html')));
  }).listen(0, '127.0.0.1', () => {
    console.log(`http://127.0.0.1:${(site.address() as AddressInfo).port}`);
  });
});
