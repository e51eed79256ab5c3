// An HTTP endpoint that takes and gives protobuf, and a client that calls it with fetch.
//
//   npx tsx examples/http.ts
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { DeserializeError, ProtoContract, ProtoMember, Serializer } from 'protocontract';

const PROTOBUF = { 'content-type': 'application/x-protobuf' };
const MAX_BODY = 64 * 1024;

@ProtoContract()
class Line {
  @ProtoMember(1, 'string') product = '';
  @ProtoMember(2, 'int32') quantity = 0;
}

@ProtoContract()
class Order {
  @ProtoMember(1, [Line]) lines: Line[] = [];
}

@ProtoContract()
class Confirmation {
  @ProtoMember(1, 'int64') id = 0n;
  @ProtoMember(2, 'int32') items = 0;
}

let lastId = 2n ** 60n;

async function handle(request: IncomingMessage, response: ServerResponse) {
  if (request.method !== 'POST' || request.url !== '/orders') return response.writeHead(404).end();
  // The body is held in memory before it is read, so its size needs a limit of its own.
  const length = Number(request.headers['content-length']);
  if (!(length <= MAX_BODY)) return response.writeHead(length ? 413 : 411).end();
  try {
    const order = Serializer.deserialize(Order, await buffer(request));
    const items = order.lines.reduce((sum, line) => sum + line.quantity, 0);
    const body = Serializer.for(Confirmation).serialize({ id: ++lastId, items });
    response.writeHead(201, PROTOBUF).end(body);
  } catch (error) {
    if (error instanceof DeserializeError) response.writeHead(400).end(error.code);
    else response.writeHead(500).end();
  }
}

async function main() {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`;

  const body = Serializer.for(Order).serialize({
    lines: [
      { product: 'tea', quantity: 2 },
      { product: 'cake', quantity: 1 },
    ],
  });
  const response = await fetch(url, { method: 'POST', headers: PROTOBUF, body });
  const { id, items } = Serializer.deserialize(Confirmation, await response.arrayBuffer());
  console.log(`${response.status}: order ${id}, of ${items} items`);

  const cut = await fetch(url, { method: 'POST', headers: PROTOBUF, body: body.subarray(0, 5) });
  console.log(`${cut.status}: ${await cut.text()}`);

  server.close();
}

void main();
