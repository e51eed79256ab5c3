import { Client, credentials, ServerCredentials, type Server } from '@grpc/grpc-js';
import { promisify } from 'node:util';

/** Starts the server on a free port, and returns its address. */
export async function listen(server: Server): Promise<string> {
  const bind = promisify(server.bindAsync.bind(server));
  return `127.0.0.1:${await bind('127.0.0.1:0', ServerCredentials.createInsecure())}`;
}

export const connect = (address: string) =>
  new Client(address, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
