// npm run bench:json:anys. What Anys inside Anys cost in JSON and in text.
import { defineContract, packAny } from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';
import { fromText, toText } from 'protocontract/text';

const row = (name: string, cells: string[]) =>
  console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(16)).join(''));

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

row('Milliseconds for 1 MB', ['toJsonString', 'fromJsonString', 'toText', 'fromText']);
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
