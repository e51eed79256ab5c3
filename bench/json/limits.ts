// npm run bench:json:limits. How the estimate behind `maxMemory` compares with the heap for JSON,
// and what nested Anys cost.
import { defineContract, packAny, RuntimeTypeModel } from 'protocontract';
import { fromJson, fromJsonString, toJson, toJsonString } from 'protocontract/json';
import { fromText, toText } from 'protocontract/text';
import { ExactParser } from '../../src/json/read/exact-parser';
import { treeSizeOf } from '../../src/json/read/tree-size';
import { COSTLY_TEXTS } from '../../test/json/costly-texts';
import { costlyShapes } from '../../test/support/costly-shapes';

const COUNT = 20_000;

function memoryInUse() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function kept(make: () => unknown) {
  const before = memoryInUse();
  const held = [make()];
  return (memoryInUse() - before) * held.length;
}

const row = (name: string, cells: string[]) =>
  console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(16)).join(''));
const cell = (bytes: number, estimate: number) =>
  `${(bytes / COUNT).toFixed(0)} x ${(estimate / bytes).toFixed(2)}`;

console.log("Bytes for each part, and the estimate's multiple of that");
row('The parse of', ['JSON.parse', 'exact parser']);
for (const [name, make] of Object.entries(COSTLY_TEXTS)) {
  const text = Buffer.from(make(COUNT)).toString();
  const parsers = [() => JSON.parse(text), () => new ExactParser(text, 512).parse()];
  row(
    name,
    parsers.map((parse, isExact) => cell(kept(parse), treeSizeOf(text, !!isExact, Infinity))),
  );
}

row('\nThe values of', ['fromJson']);
for (const name of Object.keys(costlyShapes(undefined, 0))) {
  const model = RuntimeTypeModel.create();
  const [written, value, type = written] = costlyShapes(model, COUNT)[name]();
  const sample =
    type === written ? value : model.deserialize(type, model.for(written).serialize(value));
  const json = toJson(type, sample, { model });
  const read = () => fromJson(type, json, { model });
  read();
  const bytes = kept(read);
  let [low, high] = [bytes / 8, bytes * 32];
  while (high > low * 1.02) {
    const maxMemory = Math.round(Math.sqrt(low * high));
    try {
      model.configure({ maxMemory });
      read();
      high = maxMemory;
    } catch (error) {
      if (error.code !== 'MAX_MEMORY') throw error;
      low = maxMemory;
    }
  }
  row(name, [cell(bytes, high)]);
}

class Any {}
defineContract(Any, { package: 'google.protobuf', name: 'Any', dialect: 'standard' })
  .add(1, 'typeUrl', 'string', { name: 'type_url' })
  .add(2, 'value', 'bytes');
class Box {}
defineContract(Box, { name: 'Box' }).add(1, 'text', 'string').add(2, 'inner', Any);

function fastest(task: () => unknown) {
  const times = Array.from({ length: 15 }, () => {
    const start = performance.now();
    task();
    return performance.now() - start;
  });
  return Math.min(...times);
}

row('\nMilliseconds for 1 MB', ['toJsonString', 'fromJsonString', 'toText', 'fromText']);
for (const [kind, depth] of [
  ['Any', 1],
  ['Any', 400],
  ['Box', 200],
] as const) {
  let any = packAny({ text: 'a'.repeat(1e6) }, { type: Box });
  for (let level = 1; level < depth; level++) {
    any = kind === 'Any' ? packAny(any, { type: Any }) : packAny({ inner: any }, { type: Box });
  }
  const options = { types: [Box] };
  const [json, text] = [toJsonString(Any, any, options), toText(Any, any, options)];
  const tasks = [
    () => toJsonString(Any, any, options),
    () => fromJsonString(Any, json, options),
    () => toText(Any, any, options),
    () => fromText(Any, text, options),
  ];
  row(
    `in ${depth} of ${kind}`,
    tasks.map((task) => fastest(task).toFixed(1)),
  );
}
