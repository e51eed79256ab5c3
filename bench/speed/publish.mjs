// Each host is measured in a run of its own, so summary.json keeps what the summary needs of them all.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { docsPath, fillSection, writeFormatted } from '../pages.mjs';
import { drawChart } from './chart.mjs';
import { percent, table } from './report.mjs';
import { fastestOf, lead, meanOfCases, meanOfRows, OPERATIONS } from './scores.mjs';
import { pathOf } from './workspace.mjs';

const HOSTS = ['oldest-node', 'current-node', 'chromium'];
const SUMMARY = pathOf('summary.json');

const markerOf = (host) => HOSTS[host.startsWith('Node 20.') ? 0 : host.startsWith('Node') ? 1 : 2];

const rounded = (value) => Number(value.toFixed(2));
const both = (valueOf) => OPERATIONS.map((operation) => valueOf(operation).toFixed(2)).join(' / ');

function summaryOf(host, { real, synthetic }) {
  const { rows, ours, peers } = real;
  const [headline] = ours;
  const leadOf =
    (operation, column, against = peers) =>
    (row) =>
      lead(row[operation], column, against);
  const mean = (column) => both((operation) => meanOfRows(rows, leadOf(operation, column)));
  const inDotNet = rows.find((row) => row.decode[0]['protobuf-net']);
  const cases = synthetic?.rows.filter((row) => row.group);
  const ofCases = (column) =>
    both((operation) => meanOfCases(cases, leadOf(operation, column, synthetic.peers)));
  const barOf = (row, operation) => ({
    lead: rounded(leadOf(operation, headline)(row)),
    peer: fastestOf(row[operation], peers),
  });
  const lines = [
    ...rows.map((row) => [row.name, both((operation) => leadOf(operation, headline)(row))]),
    ['**Geometric mean**', `**${mean(headline)}**`],
    ...ours.slice(1).map((column) => [`Mean, ${column}`, mean(column)]),
    cases && ['Synthetic cases, tsc legacy', ofCases('tsc legacy')],
    cases && [`Synthetic cases, ${headline}`, ofCases(headline)],
    inDotNet && [
      'Northwind, against protobuf-net',
      both((operation) => leadOf(operation, headline, ['protobuf-net'])(inDotNet)),
    ],
    [
      'Decoding, as a share of the limit',
      percent(meanOfRows(rows, leadOf('decode', headline, ['limit']))),
    ],
  ];
  return {
    host: host.split('.')[0],
    lines: Object.fromEntries(lines.filter(Boolean)),
    bars: rows.map((row) => ({
      name: row.name,
      encode: barOf(row, 'encode'),
      decode: barOf(row, 'decode'),
    })),
  };
}

function summaryTable(summaries) {
  const labels = new Set(summaries.flatMap(({ lines }) => Object.keys(lines)));
  return table(
    ['Encode / decode', ...summaries.map(({ host }) => host)],
    [...labels].map((label) => [label, ...summaries.map(({ lines }) => lines[label] ?? '')]),
  );
}

/** Writes one host's tables and its column of the summary. Node 20, the oldest, gives the chart. */
export async function publishSpeed(host, report, results) {
  const marker = markerOf(host);
  const summary = summaryOf(host, results);
  const { host: name, lines, bars } = summary;
  const earlier = existsSync(SUMMARY) ? JSON.parse(readFileSync(SUMMARY, 'utf8')) : {};
  const all = { ...earlier, [marker]: { host: name, lines } };
  await writeFormatted(SUMMARY, JSON.stringify(all));
  await fillSection('benchmark-results.md', marker, report);
  await fillSection(
    'performance.md',
    'speed',
    summaryTable(HOSTS.flatMap((each) => all[each] ?? [])),
  );
  if (marker === HOSTS[0]) {
    const title = `Speed of protocontract on real files, against the fastest peer of each (${name})`;
    writeFileSync(docsPath('speed.svg'), drawChart(title, bars));
  }
}
