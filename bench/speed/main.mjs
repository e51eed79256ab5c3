// npm run bench -- --help
import { cpus } from 'node:os';
import { print } from '../pages.mjs';
import { openNode } from './hosts/node.mjs';
import { measureMemory } from './memory.mjs';
import { readOptions, refuse } from './options.mjs';
import { profile } from './profile.mjs';
import { publishSpeed } from './publish.mjs';
import { realFiles } from './real-files.mjs';
import { comparisonTable, suiteTables } from './report.mjs';
import { runSuite } from './schedule.mjs';
import { measureStartUp, START_UPS } from './start-up.mjs';
import { syntheticCases } from './synthetic.mjs';
import { versionOf } from './workspace.mjs';

const options = readOptions();
const { parts, rounds } = options;
const hasFiles = options.data || options.northwind;
if (parts.includes('real') && !hasFiles) console.error('The real files are left out: give --data.');

const suites = [
  parts.includes('real') && hasFiles && realFiles(options),
  parts.includes('synthetic') && syntheticCases(options),
].filter(
  (suite) =>
    suite && suite.rows.length > 0 && suite.columns.some(({ name }) => options.hasColumn(name)),
);
if (suites.length === 0 && !parts.includes('start-up') && !parts.includes('memory'))
  refuse('No row and column match.');

const host = options.chromium
  ? await (await import('./hosts/chromium.mjs')).openChromium()
  : openNode();
const results = {};
try {
  for (const suite of suites) {
    results[suite.name] = await runSuite(suite, host, {
      ...options,
      measure: options.profile && profile,
    });
  }
} finally {
  await host.close();
}
if (options.profile) process.exit();

const machine = `${cpus().length} cores of ${cpus()[0].model}, ${process.platform} ${process.arch}`;
const versions = ['protobufjs', 'pbf', '@bufbuild/protobuf'].map(
  (name) => `${name} ${versionOf(name)}`,
);
const sections = [
  `${host.name} on ${machine}; ${versions.join(', ')}; ${rounds} rounds in each order.`,
];
if (results.real) sections.push('### Real files', ...suiteTables(results.real));
if (results.synthetic) sections.push('### Synthetic cases', ...suiteTables(results.synthetic));
if (parts.includes('start-up')) {
  sections.push(
    '### Start-up',
    comparisonTable(
      'Milliseconds from import to messages',
      measureStartUp(rounds * 2),
      Object.fromEntries(Object.keys(START_UPS).map((heading) => [heading, heading])),
    ),
  );
}
if (parts.includes('memory')) {
  sections.push(
    '### Memory',
    comparisonTable('A book of 8,000 orders', measureMemory(rounds), {
      'Peak of the process, MB': 'peak',
      'Held by the decoded book, MB': 'held',
    }),
  );
}
const report = sections.join('\n\n');
await print(report);
if (options.publish) await publishSpeed(host.name, report, results);
