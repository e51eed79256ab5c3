import {
  fastestOf,
  lead,
  leadsByOrder,
  lowestLead,
  meanOfCases,
  meanOfRows,
  secondsOf,
  worstOfRows,
} from './scores.mjs';

export const ratio = (value) => `${value.toFixed(2)}x`;
export const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const titleOf = ({ group, name }) => (group ? `${group}. ${name}` : name);

function timesTable({ rows, columns }, operation) {
  const shown = columns.filter((column) => rows.some((row) => row[operation][0][column]));
  return table(
    [`Microseconds to ${operation}`, 'Bytes', ...shown],
    rows.map(({ size, [operation]: orders, ...row }) => [
      titleOf(row),
      size.toLocaleString('en'),
      ...shown.map((column) => (orders[0][column] ? figure(secondsOf(orders, column) * 1e6) : '')),
    ]),
  );
}

function leadsTable({ rows, ours, peers }, operation) {
  const perRow = rows.map(({ [operation]: orders, ...row }) => [
    titleOf(row),
    ...ours.map((column) => ratio(lead(orders, column, peers))),
    fastestOf(orders, peers),
    leadsByOrder(orders, ours[0], peers).map(ratio).join(', '),
  ]);
  // Among cases, a row without a number is shown, but is in no mean.
  const cases = rows.filter((row) => row.group);
  const counted = cases.length > 0 ? cases : rows;
  const summary = (label, summarize, score = lead) => [
    `**${label}**`,
    ...ours.map((column) =>
      ratio(summarize(counted, (row) => score(row[operation], column, peers))),
    ),
    '',
    '',
  ];
  const summaries = [
    cases.length > 0 && summary('Mean of the cases', meanOfCases),
    summary('Mean of the rows', meanOfRows),
    summary('Mean, each row in its worst order', meanOfRows, lowestLead),
    summary('Worst row', worstOfRows),
  ];
  return table(
    [`Lead in ${operation}`, ...ours, 'Fastest peer', `${ours[0]}, in each order`],
    [...perRow, ...(rows.length > 1 ? summaries.filter(Boolean) : [])],
  );
}

/** Our columns against one that is no peer, on the rows that it runs. */
function againstTable({ rows, ours, operations }, { name: other, title }) {
  const lines = operations.flatMap((operation) => {
    const run = rows.filter((row) => row[operation][0][other]);
    const line = (label, some) => [
      `${label}, ${operation}`,
      ...ours.map((column) =>
        ratio(meanOfRows(some, (row) => lead(row[operation], column, [other]))),
      ),
    ];
    return [
      ...run.map((row) => line(row.name, [row])),
      ...(run.length > 1 ? [line('**Mean**', run)] : []),
    ];
  });
  return lines.length > 0 && ours.length > 0 && table([title, ...ours], lines);
}

/** The tables of what `runSuite` gave. */
export function suiteTables(results) {
  const { ours, peers, operations, singledOut } = results;
  const hasLeads = ours.length > 0 && peers.length > 0;
  return [
    ...operations.map((operation) => hasLeads && leadsTable(results, operation)),
    peers.includes(singledOut) &&
      againstTable(results, { name: singledOut, title: `Times as fast as ${singledOut}` }),
    ...results.yardsticks.map((yardstick) => againstTable(results, yardstick)),
    ...operations.map((operation) => timesTable(results, operation)),
  ].filter(Boolean);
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
