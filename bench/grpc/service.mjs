import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

export const ROOT = resolve(import.meta.dirname, '../..');

/** The built package in a folder, with a small service that it has defined. */
export function load(folder) {
  const require = createRequire(resolve(folder, 'package.json'));
  const { defineContract } = require('protocontract');
  const grpc = require('protocontract/grpc');
  class Count {
    value = 0;
    label = '';
  }
  defineContract(Count).add(1, 'value', 'int32').add(2, 'label', 'string');
  const Counter = grpc.defineService('Bench.Counter', {
    one: grpc.unary(Count, Count),
    down: grpc.serverStreaming(Count, Count),
    up: grpc.clientStreaming(Count, Count),
    both: grpc.duplexStreaming(Count, Count),
  });
  // Each build takes only the classes of the copy of grpc-js that it loads itself.
  return {
    grpc,
    grpcJs: require('@grpc/grpc-js'),
    web: require('protocontract/grpc-web'),
    Counter,
  };
}

export async function serve({ grpc, grpcJs, Counter }, handlers, options) {
  const server = new grpcJs.Server();
  grpc.addService(server, Counter, handlers, options);
  const bind = promisify(server.bindAsync.bind(server));
  return { server, port: await bind('127.0.0.1:0', grpcJs.ServerCredentials.createInsecure()) };
}

export const connect = ({ grpcJs: { Client, credentials } }, port) =>
  new Client(`127.0.0.1:${port}`, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
