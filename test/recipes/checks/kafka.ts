import assert from 'node:assert/strict';
import { Kafka } from 'kafkajs';
import { toConfluent } from 'protocontract';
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
const producer = new Kafka({ brokers: [process.env.BROKER!] }).producer();
await producer.connect();
await producer.send({ topic: 'stock', messages: values.map((value) => ({ key: 'tea', value })) });
await producer.disconnect();

const lines: string[] = [];
const { log } = console;
const consumed = new Promise<void>((resolve) => {
  console.log = console.error = (...parts) => {
    if (!/^(tea|Skipped)/.test(parts[0])) return log(...parts);
    if (lines.push(parts.join(' ')) > values.length) resolve();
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
];
expected.forEach((pattern, index) => assert.match(lines[index], pattern));
log('Consumed all');
