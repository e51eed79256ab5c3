import { Server, type Client } from '@grpc/grpc-js';
import { connect, listen } from '../grpc/loopback';
import { startProject, type DotnetProgram } from './dotnet';

/** Has protobuf-net.Grpc serve for the tests of a block, and gives the connection to it. */
export function useDotnetServer(): () => Client {
  let peer: DotnetProgram;
  let connection: Client;
  beforeAll(async () => {
    peer = startProject('grpc-peer', { args: ['serve'] });
    connection = connect(await peer.readLine());
  });
  afterAll(async () => {
    connection?.close();
    await peer?.stop();
  });
  return () => connection;
}

/** Serves for the tests of a block. The result has protobuf-net.Grpc make a call, and describe it. */
export function useDotnetClient(mode: string, addServices: (server: Server) => void) {
  const server = new Server();
  let peer: DotnetProgram;
  beforeAll(async () => {
    addServices(server);
    peer = startProject('grpc-peer', { args: [mode, await listen(server)] });
  });
  afterAll(async () => {
    await peer?.stop();
    server.forceShutdown();
  });
  return (call: string) => (peer.writeLine(call), peer.readLine());
}
