// npm run bench:json -- [--rounds N] [--only PATTERN] [--composed] [--standard] [--parsed]
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { RuntimeTypeModel, Serializer } from 'protocontract';
import { casesOf, FIFTY } from '../speed/cases.mjs';
import { geometricMean, median, speedUp } from '../speed/measure.mjs';
import { table } from '../speed/report.mjs';
import { compileContracts, textOf, writeScratch } from '../speed/workspace.mjs';
import * as library from './libraries.mjs';

const require = createRequire(import.meta.url);

const OPERATIONS = ['toJson', 'fromJson', 'toJsonString', 'fromJsonString'];
const PEERS = ['protobuf-es', 'protobuf.js'];
const SLICE_MS = 8;

const { values: options } = parseArgs({
  options: {
    rounds: { type: 'string', default: '9' },
    only: { type: 'string', default: '' },
    composed: { type: 'boolean' },
    standard: { type: 'boolean' },
    parsed: { type: 'boolean' },
  },
});

if (options.composed) RuntimeTypeModel.default.configure({ compile: 'composed' });
if (options.standard) RuntimeTypeModel.default.configure({ dialect: 'standard' });

// JSON shows the names of an enum, which the schema and the classes spell differently.
const schema = textOf('schema.proto').replace(
  /\b([A-Z])([A-Z]+)(?= = \d)/g,
  (_, first, rest) => first + rest.toLowerCase(),
);
const schemaPath = writeScratch('json.proto', schema + FIFTY.proto);
const classes = require(
  compileContracts(
    'json',
    textOf('contracts.ts') + FIFTY.typescript.replace(/^import .*/gm, ''),
    'legacy',
  ),
);
const libraries = {
  ours: library.protocontract(Serializer, classes),
  'protobuf-es': library.protobufEs(schemaPath),
  'protobuf.js': library.protobufJs(schemaPath),
  toObject: library.protobufJsObjects(schemaPath),
};

/** Text that is built from pieces is only joined when it is first read, so that is timed too. */
const joined = (text) => (text.charCodeAt(text.length >> 1), text);

function tasksOf(codecOf, messages) {
  const parts = messages.map(([type, value]) => {
    const codec = codecOf(type);
    const bytes = Serializer.for(classes[type]).serialize(value);
    let message = codec.decode(bytes);
    // Each decoder makes strings in its own way, and JSON.stringify is faster on some than on others.
    if (options.parsed) message = codec.fromJsonString(codec.toJsonString(message));
    const text = Buffer.from(codec.toJsonString(message)).toString();
    assert.equal(codec.toJsonString(codec.fromJsonString(text)), text);
    return { codec, message, text, json: JSON.parse(text), type, bytes };
  });
  const each = (step) => () => parts.map(step);
  return {
    parts,
    toJson: each(({ codec, message }) => codec.toJson(message)),
    fromJson: each(({ codec, json }) => codec.fromJson(json)),
    toJsonString: each(({ codec, message }) => joined(codec.toJsonString(message))),
    fromJsonString: each(({ codec, text }) => codec.fromJsonString(text)),
  };
}

function rowOf({ name, group, messages }) {
  const entries = Object.entries(libraries).map(([key, codecOf]) => [
    key,
    tasksOf(codecOf, messages),
  ]);
  const tasks = Object.fromEntries(entries);
  // Subtypes are flat here and nested there. In every other case, all write the same value.
  for (const { parts } of /subtypes/.test(name) ? [] : Object.values(tasks)) {
    for (const { text, type, bytes } of parts) {
      const { fromJsonString, decode } = libraries.ours(type);
      assert.deepEqual(fromJsonString(text), decode(bytes));
    }
  }
  // V8 needs long to optimize the functions of fifty contracts, in any library.
  return { name, tasks, warmUpMs: group === 8 ? 400 : SLICE_MS * 2 };
}

/** Milliseconds for one call. Short slices, taken in turn, meet the same noise of the machine. */
function timeSlice(task, milliseconds, batch = 1) {
  const start = performance.now();
  let count = 0;
  do for (const end = count + batch; count < end; count++) timeSlice.result = task();
  while (performance.now() - start < milliseconds);
  return (performance.now() - start) / count;
}

function measure({ tasks, warmUpMs }, operation) {
  const runs = Object.entries(tasks).map(([name, { [operation]: task }]) => {
    const batch = Math.ceil(0.1 / timeSlice(task, warmUpMs));
    return { name, task, batch, times: [] };
  });
  for (let round = 0; round < Number(options.rounds); round++) {
    runs.push(runs.shift());
    for (const { task, batch, times } of runs) times.push(timeSlice(task, SLICE_MS, batch));
  }
  const times = Object.fromEntries(runs.map((run) => [run.name, run.times]));
  const [faster] = PEERS.toSorted((a, b) => median(times[a]) - median(times[b]));
  return {
    peer: speedUp(times.ours, times[faster]),
    toObject: speedUp(times.ours, times.toObject),
  };
}

const rows = casesOf(classes)
  .filter(({ name, group, isFramed }) => group && !isFramed && new RegExp(options.only).test(name))
  .map(rowOf);

// Every library sees every shape before any is timed, as it would in an application.
for (const { tasks } of rows) {
  for (const each of Object.values(tasks))
    for (const operation of OPERATIONS) timeSlice(each[operation], SLICE_MS);
}
const results = rows.map((row) => OPERATIONS.map((operation) => measure(row, operation)));

function printTable(title, against) {
  const ratios = results.map((result) => result.map((each) => each[against]));
  const means = OPERATIONS.map((_, column) => geometricMean(ratios.map((line) => line[column])));
  const line = (name, numbers) => [name, ...numbers.map((number) => `${number.toFixed(2)}x`)];
  const lines = [
    ...rows.map(({ name }, index) => line(name, ratios[index])),
    line('Geometric mean', means),
  ];
  console.log(`\n${table([title, ...OPERATIONS], lines)}`);
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}.`);
printTable('Against the faster ProtoJSON', 'peer');
printTable('Against toObject and fromObject', 'toObject');
