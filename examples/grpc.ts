// A gRPC server and its client, with all four kinds of method and no .proto file.
//
//   npx tsx examples/grpc.ts
import { Client, credentials, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { promisify } from 'node:util';
import { ProtoContract, ProtoMember } from 'protocontract';
import {
  addService,
  clientStreaming,
  createClient,
  defineService,
  duplexStreaming,
  RpcError,
  serverStreaming,
  unary,
} from 'protocontract/grpc';

@ProtoContract()
class Query {
  @ProtoMember(1, 'string') city = '';
}

@ProtoContract()
class Reading {
  @ProtoMember(1, 'string') city = '';
  @ProtoMember(2, 'double') celsius = 0;
}

@ProtoContract()
class Receipt {
  @ProtoMember(1, 'int32') count = 0;
}

const Weather = defineService('Example.Weather', {
  upload: clientStreaming(Reading, Receipt),
  latest: unary(Query, Reading),
  history: serverStreaming(Query, Reading),
  frostAlerts: duplexStreaming(Reading, Reading),
});

function createServer(): Server {
  const stored: Reading[] = [];
  const server = new Server();
  addService(server, Weather, {
    async upload(readings) {
      const before = stored.length;
      for await (const reading of readings) stored.push(reading);
      return { count: stored.length - before };
    },
    latest({ city }) {
      const reading = stored.filter((reading) => reading.city === city).at(-1);
      if (!reading) throw new RpcError(status.NOT_FOUND, `no reading for ${city}`);
      return reading;
    },
    history: ({ city }) => stored.filter((reading) => reading.city === city),
    async *frostAlerts(readings) {
      for await (const reading of readings) if (reading.celsius < 0) yield reading;
    },
  });
  return server;
}

async function main() {
  const server = createServer();
  const bind = promisify(server.bindAsync.bind(server));
  const port = await bind('127.0.0.1:0', ServerCredentials.createInsecure());

  const connection = new Client(`127.0.0.1:${port}`, credentials.createInsecure());
  const weather = createClient(Weather, connection);
  const readings = [
    { city: 'Oslo', celsius: -3.5 },
    { city: 'Rome', celsius: 12 },
    { city: 'Oslo', celsius: 1 },
  ];

  console.log('uploaded:', (await weather.upload(readings)).count);
  console.log('latest in Oslo:', (await weather.latest({ city: 'Oslo' })).celsius);
  for await (const { celsius } of weather.history({ city: 'Oslo' })) console.log('Oslo:', celsius);
  for await (const { city } of weather.frostAlerts(readings)) console.log('frost in', city);
  await weather.latest({ city: 'Lima' }).catch((error: Error) => console.log(error.message));

  connection.close();
  server.forceShutdown();
}

void main();
