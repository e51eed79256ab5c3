// The servers that the recipes talk to, all on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { buf } from '../support/buf';
import { SCHEMA_GUID } from '../support/confluent-headers';

export interface Running {
  address: string;
  stop(): unknown;
}

/** Starts a command, and waits until it prints the pattern. */
function start(command: string, args: string[], ready: RegExp) {
  const child = spawn(command, args);
  let printed = '';
  return new Promise<Running>((resolve, reject) => {
    const look = (chunk: Buffer) => {
      const found = ready.exec((printed += chunk));
      if (found) resolve({ address: found[1], stop: () => child.kill('SIGKILL') });
    };
    child.stdout.on('data', look);
    child.stderr.on('data', look);
    child.on('error', reject).on('exit', () => reject(new Error(`${command} ended: ${printed}`)));
  });
}

async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

export async function startRedis(folder: string): Promise<Running> {
  const probe = createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--dir', folder];
  const { stop } = await start('redis-server', args, /Ready to accept connections/);
  return { address: `redis://127.0.0.1:${port}`, stop };
}

/** librdkafka's mock broker, which lives as long as the producer that hosts it waits for input. */
export function startBroker() {
  const args = ['-P', '-b', '', '-t', 'unused', '-X', 'test.mock.num.brokers=1'];
  return start('kcat', args, /replaced with (127\.0\.0\.1:\d+)\n/);
}

/**
 * The calls of a schema registry that the recipes need. Like the real one, it compiles what is
 * registered and gives it back as text, or as a descriptor, which Confluent's deserializer asks for.
 */
export async function startRegistry(folder: string): Promise<Running> {
  const descriptors: string[] = [];
  const sources: string[] = [];
  const compile = (schema: string) => {
    const path = mkdtempSync(join(folder, 'schema-'));
    writeFileSync(join(path, 'default.proto'), schema);
    const { file } = fromBinary(FileDescriptorSetSchema, buf(['build', path, '-o', '-']));
    return Buffer.from(toBinary(FileDescriptorProtoSchema, file.at(-1)!)).toString('base64');
  };
  const server = createServer(async (request, response) => {
    const answer = (status: number, body: object) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const { pathname, searchParams } = new URL(request.url!, 'http://127.0.0.1');
    const id = /^\/schemas\/ids\/(\d+)$/.exec(pathname)?.[1];
    const schemas = searchParams.get('format') === 'serialized' ? descriptors : sources;
    if (id) return answer(200, { schemaType: 'PROTOBUF', schema: schemas[+id - 1] });
    if (request.method === 'PUT' && pathname.startsWith('/config/')) return answer(200, {});
    const [, subject, isNew] = /^\/subjects\/([\w-]+)(\/versions)?$/.exec(pathname) ?? [];
    if (request.method !== 'POST' || !subject) {
      return answer(404, { error_code: 404, message: 'Not found' });
    }
    try {
      const { schemaType, schema } = (await json(request)) as Record<string, string>;
      if (schemaType !== 'PROTOBUF') throw new Error('The schema is taken for Avro');
      const id = isNew ? descriptors.push(compile(schema)) : descriptors.indexOf(schema) + 1;
      if (isNew) sources.push(schema);
      answer(200, { id, guid: SCHEMA_GUID });
    } catch (error) {
      answer(422, { error_code: 42201, message: String(error) });
    }
  });
  return { address: `http://127.0.0.1:${await listen(server)}`, stop: () => server.close() };
}
