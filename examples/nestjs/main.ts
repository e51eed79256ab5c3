// Starts a NestJS app, and calls it over HTTP and gRPC. docs/nestjs.md says how to run it.
import { Client, credentials } from '@grpc/grpc-js';
import { ClientGrpcProxy } from '@nestjs/microservices';
import { Serializer } from 'protocontract';
import { createClient } from 'protocontract/grpc';
import { BadRequest, findDetails } from 'protocontract/service';
import { firstValueFrom, type Observable } from 'rxjs';
import { grpcAt, start } from './app.js';
import { PROTOBUF } from './protobuf.js';
import { User, Users } from './users.js';

const ada = { age: 36, email: 'ada@example.com', joined: new Date('2020-02-29T12:00:00Z') };
const show = (user: User) => `${user.constructor.name} ${JSON.stringify(user)}`;

async function callOverHttp(url: string) {
  async function post(title: string, type: string, body: string | Uint8Array<ArrayBuffer>) {
    const headers = { 'content-type': type, accept: type };
    const reply = await fetch(`${url}/users`, { method: 'POST', headers, body });
    const isProtobuf = reply.headers.get('content-type') === PROTOBUF;
    const text = isProtobuf
      ? show(Serializer.deserialize(User, await reply.arrayBuffer()))
      : await reply.text();
    console.log(`${title}: ${reply.status} ${text}`);
  }
  const { serialize } = Serializer.for(User);
  await post('protobuf', PROTOBUF, serialize(ada));
  await post('JSON', 'application/json', JSON.stringify(ada));
  await post('invalid', PROTOBUF, serialize({ ...ada, age: -1 }));
  await post('empty', PROTOBUF, serialize({}));
  await post('cut short', PROTOBUF, serialize(ada).subarray(0, 5));
}

async function callOverGrpc(url: string) {
  const connection = new Client(url, credentials.createInsecure());
  const users = createClient(Users, connection);
  console.log('gRPC:', show(await users.echo(ada)));
  await users.echo({ email: 'ada' }).catch((error: Error) => {
    const [{ field, description }] = findDetails(error, BadRequest)[0].fieldViolations;
    console.log(`${error.message}; ${field}: ${description}`);
  });
  // The last age has no next one in 32 bits, so its reply cannot be written.
  for (const age of [36, 148, 2 ** 31 - 1]) {
    try {
      for await (const user of users.birthdays({ ...ada, age })) console.log('birthday:', user.age);
    } catch (error) {
      console.log((error as Error).message);
    }
  }
  connection.close();

  const proxy = new ClientGrpcProxy(grpcAt(url).options);
  const service = proxy.getService<{ echo(user: User): Observable<User> }>('Users');
  console.log("Nest's client:", show(await firstValueFrom(service.echo(ada))));
  await proxy.close();
}

async function main() {
  const grpcUrl = `127.0.0.1:${process.argv[2] ?? 5000}`;
  const app = await start(grpcUrl);
  await callOverHttp(await app.getUrl());
  await callOverGrpc(grpcUrl);
  await app.close();
}

void main();
