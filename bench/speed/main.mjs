// npm run bench -- --help
import { cpus } from 'node:os';
import { print } from '../print.mjs';
import { openNode } from './hosts/node.mjs';
import { measureMemory } from './memory.mjs';
import { readOptions, refuse } from './options.mjs';
import { partsOfFiles } from './parts-of-files.mjs';
import { profile } from './profile.mjs';
import { realFiles } from './real-files.mjs';
import { comparisonTable, suiteTables } from './report.mjs';
import { runSuite } from './schedule.mjs';
import { measureStartUp, START_UPS } from './start-up.mjs';
import { syntheticCases } from './synthetic.mjs';
import { versionOf } from './workspace.mjs';

const options = readOptions();
const { parts, rounds } = options;
if (!options.data) console.error('Some real files are left out: give --data.');

const suites = [
  parts.includes('real') && realFiles(options),
  parts.includes('pick') && partsOfFiles(options),
  parts.includes('synthetic') && syntheticCases(options),
].filter(
  (suite) =>
    suite &&
    suite.rows.length > 0 &&
    [...suite.ours, ...suite.peers].some(({ name }) => options.hasColumn(name)),
);
if (suites.length === 0 && !parts.includes('start-up') && !parts.includes('memory'))
  refuse('No row and column match.');

const host = options.chromium
  ? await (await import('./hosts/chromium.mjs')).openChromium()
  : openNode();
const results = new Map();
try {
  for (const suite of suites) {
    const measure = options.profile && profile;
    results.set(suite, await runSuite(suite, host, { ...options, measure }));
  }
} finally {
  await host.close();
}
if (options.profile || options.check) process.exit();

const machine = `${cpus().length} cores of ${cpus()[0].model}, ${process.platform} ${process.arch}`;
const versions = ['protobufjs', 'pbf', '@bufbuild/protobuf'].map(
  (name) => `${name} ${versionOf(name)}`,
);
const sections = [
  `${host.name} on ${machine}; ${versions.join(', ')}; ${rounds} rounds in each order.`,
];
for (const [{ title }, result] of results) sections.push(`### ${title}`, ...suiteTables(result));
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
await print(sections.join('\n\n'));
