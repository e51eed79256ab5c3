import { geometricMean, median, speedUp } from './measure.mjs';
import { OURS, PEERS } from './tasks.mjs';

export const OPERATIONS = ['encode', 'decode'];

const ratio = (value) => `${value.toFixed(2)}x`;
const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

export const fastestPeer = (times) =>
  PEERS.reduce((best, peer) => (median(times[peer]) < median(times[best]) ? peer : best));

export const lead = (times, ours = 'generated', peer = fastestPeer(times)) =>
  speedUp(times[ours], times[peer]);

/** A case with several rows counts once. */
function meanOfCases(rows, ratioOf) {
  const groups = [...new Set(rows.map((row) => row.group))];
  return geometricMean(
    groups.map((group) => geometricMean(rows.filter((row) => row.group === group).map(ratioOf))),
  );
}

export function summaryTable(allRows) {
  const rows = allRows.filter((row) => row.group);
  const line = (label, summarize, ours, peer) => [
    label,
    ...OPERATIONS.map((operation) =>
      ratio(summarize(rows, (row) => lead(row[operation], ours, peer))),
    ),
  ];
  const meanOfRows = (all, ratioOf) => geometricMean(all.map(ratioOf));
  const worst = (all, ratioOf) => Math.min(...all.map(ratioOf));
  return table(
    ['Times as fast as', 'Encode', 'Decode'],
    [
      line('the fastest peer, geometric mean of the cases', meanOfCases),
      line('the fastest peer, geometric mean of the rows', meanOfRows),
      line('the fastest peer, worst row', worst),
      line(
        'the fastest peer, with standard decorators, mean of the cases',
        meanOfCases,
        'standard decorators',
      ),
      line('the fastest peer, with standard decorators, worst row', worst, 'standard decorators'),
      line(
        '@bufbuild/protobuf, with composed closures, mean of the cases',
        meanOfCases,
        'composed',
        '@bufbuild/protobuf',
      ),
    ],
  );
}

export function timesTable(rows, operation) {
  const names = [...OURS, ...PEERS];
  return table(
    [`Microseconds to ${operation}`, 'Bytes', ...names, 'Lead'],
    rows.map(({ group, name, size, [operation]: times }) => [
      group ? `${group}. ${name}` : name,
      size.toLocaleString('en'),
      ...names.map((library) => figure(median(times[library]) * 1e6)),
      ratio(lead(times)),
    ]),
  );
}

/** `columns` maps each heading to a key of the results. Each figure is also set against the last row. */
export function comparisonTable(title, results, columns) {
  const cell = (result, key) =>
    `${figure(result[key])} (${ratio(result[key] / results.at(-1)[key])})`;
  return table(
    [title, ...Object.keys(columns)],
    results.map((result) => [
      result.label,
      ...Object.values(columns).map((key) => cell(result, key)),
    ]),
  );
}
