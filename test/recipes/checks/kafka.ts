import assert from 'node:assert/strict';
import { SchemaId } from '@confluentinc/schemaregistry';
import { Kafka } from 'kafkajs';
import { toConfluent } from 'protocontract';
import { SCHEMA_GUID } from './confluent-headers.js';
import { Stock } from './stock.js';

await import('./producer.js');

const good = toConfluent(Stock, { count: 300 }, 1);
const values = [
  Buffer.from('{}'),
  good.subarray(0, 3),
  good.subarray(0, -1),
  toConfluent(Stock, { count: 0 }, 1),
  null,
];
const guid = new SchemaId('PROTOBUF', undefined, SCHEMA_GUID, [0]).guidToBytes();
const messages = [
  ...values.map((value) => ({ key: 'tea', value })),
  { key: 'tea', value: Buffer.concat([guid, Buffer.of(8, 1)]) },
  { key: 'tea', value: Buffer.of(8, 2), headers: { __value_schema_id: guid } },
  { key: 'tea', value: Buffer.of(), headers: { __value_schema_id: [Buffer.of(9), guid] } },
];
const producer = new Kafka({ brokers: [process.env.BROKER!] }).producer();
await producer.connect();
await producer.send({ topic: 'stock', messages });
await producer.disconnect();

const lines: string[] = [];
const { log } = console;
const consumed = new Promise<void>((resolve) => {
  console.log = console.error = (...parts) => {
    if (!/^(tea|Skipped)/.test(parts[0])) return log(...parts);
    if (lines.push(parts.join(' ')) > messages.length) resolve();
  };
});
const { consumer } = await import('./consumer.js');
await consumed;
await consumer.disconnect();

const expected = [
  /^tea: 200$/,
  /^Skipped 1: .*magic byte/,
  /^Skipped 2: .*ends inside Confluent's header/,
  /^Skipped 3: .*Stock\.count/,
  /^tea: 0$/,
  /^tea: deleted$/,
  /^tea: 1$/,
  /^tea: 2$/,
  /^tea: 0$/,
];
expected.forEach((pattern, index) => assert.match(lines[index], pattern));
log('Consumed all');
