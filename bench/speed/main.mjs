// npm run bench -- [--rounds N] [--only PATTERN] [--northwind FILE] [--publish]
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.mjs';
import { interleave, warmUp } from './measure.mjs';
import { measureMemory } from './memory.mjs';
import { measureNorthwind } from './northwind.mjs';
import { comparisonTable, OPERATIONS, summaryTable, timesTable } from './report.mjs';
import { measureStartUp } from './start-up.mjs';
import { prepareRows } from './tasks.mjs';
import { pathOf, textOf } from './workspace.mjs';

const { values: options } = parseArgs({
  options: {
    rounds: { type: 'string', default: '7' },
    only: { type: 'string' },
    northwind: { type: 'string' },
    publish: { type: 'boolean' },
  },
});
const rounds = Number(options.rounds);
if (options.publish && (options.only || !options.northwind)) {
  throw new Error('--publish needs a whole run: give --northwind and no --only.');
}

const rows = prepareRows(({ name }) => new RegExp(options.only ?? '').test(name));
const tasksOf = (row, operation) =>
  Object.fromEntries(Object.entries(row.tasks).map(([name, tasks]) => [name, tasks[operation]]));

// Every library sees every shape before any is timed, as it would in an application.
for (const row of rows) {
  for (const operation of OPERATIONS) {
    for (const task of Object.values(tasksOf(row, operation))) warmUp(task, 100);
  }
}
for (const row of rows) {
  console.error(`Measuring: ${row.name}`);
  for (const operation of OPERATIONS) {
    const tasks = tasksOf(row, operation);
    // V8 needs about a second to optimize the functions of fifty contracts, in any library.
    for (const task of Object.values(tasks)) warmUp(task, row.group === 8 ? 1500 : 100);
    row[operation] = interleave(tasks, rounds);
  }
}

const versions = ['protobufjs', 'pbf', '@bufbuild/protobuf'].map(
  (name) => `${name} ${JSON.parse(textOf(`../../node_modules/${name}/package.json`)).version}`,
);
const machine = `${cpus().length} cores of ${cpus()[0].model}, ${process.platform} ${process.arch}`;
const sections = [
  `Node ${process.versions.node} on ${machine}; ${versions.join(', ')}; medians of ${rounds} rounds.`,
  summaryTable(rows),
  ...OPERATIONS.map((operation) => timesTable(rows, operation)),
];
if (!options.only) {
  sections.push(
    comparisonTable('Import to first message, 200 contracts', measureStartUp(rounds * 3), {
      Milliseconds: 'milliseconds',
    }),
    comparisonTable('Memory for 8,000 orders', measureMemory(rounds), {
      'Peak of the process, MB': 'peak',
      'Held by the decoded book, MB': 'held',
    }),
  );
}
if (options.northwind) {
  const results = measureNorthwind(options.northwind, rounds);
  sections.push(
    comparisonTable('Northwind', results, { 'Encode, ms': 'encode', 'Decode, ms': 'decode' }),
  );
} else {
  console.error('Northwind was not measured: pass --northwind with the path of nwind.proto.bin.');
}
const { format, resolveConfig } = await import('prettier');
const report = await format(sections.join('\n\n'), { parser: 'markdown' });
console.log(report);

if (options.publish) {
  // Node 20, the oldest that we support, gives the headline figures and the chart.
  const isOldest = process.versions.node.startsWith('20.');
  const marker = isOldest ? 'oldest-node' : 'current-node';
  const path = pathOf('../../docs/performance.md');
  const section = new RegExp(`(?<=<!-- ${marker} -->)[^]*(?=<!-- /${marker} -->)`);
  const page = readFileSync(path, 'utf8').replace(section, () => `\n\n${report}\n`);
  writeFileSync(path, await format(page, { ...(await resolveConfig(path)), parser: 'markdown' }));
  if (isOldest)
    writeFileSync(pathOf('../../docs/speed.svg'), drawChart(rows.filter((row) => row.group)));
}
