import { parseArgs } from 'node:util';
import { OPERATIONS } from './scores.mjs';

const SUITES = ['real', 'pick', 'synthetic'];
const PARTS = [...SUITES, 'start-up', 'memory'];

/** The headline columns of each suite, and the peers that are ever the fastest. */
const QUICK_COLUMNS = '^default$,like-for-like,^tsx,^pick$,^pbf,protobuf.js';

const HELP = `Usage: npm run bench -- [options]

  --data FOLDER      The folder of the real files that no package has
  --chromium         Run in headless Chromium
  --quick            One order and the main columns: a few seconds for each row
  --against LIST     Folders with other builds of this package, to run beside this one

  --parts LIST       Some of ${PARTS.join(',')}
  --only PATTERN     The rows whose name matches
  --columns LIST     The columns whose name matches a pattern of the list: default,pbf
  --operation NAME   Only encode, or only decode
  --rounds N         Samples of each column in each order (5)
  --orders N         Orders of the rows, each in new processes (3 real, 2 otherwise)
  --stretch N        Make each warm-up and sample N times as long
  --profile          Record CPU profiles in place of times
  --check            Build the columns and check their work, and time nothing`;

const text = { type: 'string' };
const flag = { type: 'boolean' };
const WHOLE_RUN = { data: text, help: flag };
const LENGTH = { rounds: text, orders: text, stretch: text };
const NARROWING = {
  ...{ chromium: flag, quick: flag, profile: flag, check: flag },
  ...{ against: text, parts: text, only: text, columns: text, operation: text },
};

export function refuse(reason) {
  console.error(`${reason} See npm run bench -- --help`);
  process.exit(2);
}

export function readOptions() {
  const { values } = parseArgs({ options: { ...WHOLE_RUN, ...LENGTH, ...NARROWING } });
  if (values.help) {
    console.log(HELP);
    process.exit();
  }
  const { data, chromium, quick, only, operation, profile, check } = values;
  if (chromium && profile) refuse('--chromium cannot profile.');
  if (operation && !OPERATIONS.includes(operation)) refuse('--operation is encode or decode.');
  for (const name of Object.keys(LENGTH)) {
    if (!(Number(values[name] ?? 1) > 0)) refuse(`--${name} takes a positive number.`);
  }
  const isNarrowed = Object.keys(NARROWING).some((name) => name in values);
  const parts = values.parts?.split(',') ?? (isNarrowed ? SUITES : PARTS);
  if (parts.some((part) => !PARTS.includes(part))) refuse(`--parts takes some of ${PARTS}.`);
  const rowPattern = new RegExp(only ?? '', 'i');
  const columns = values.columns ?? (quick ? QUICK_COLUMNS : '');
  const columnPattern = new RegExp(columns.replaceAll(',', '|'), 'i');
  return {
    data,
    chromium,
    profile,
    check,
    parts,
    against: values.against?.split(',') ?? [],
    isWanted: (name) => rowPattern.test(name),
    hasColumn: (name) =>
      columnPattern.test(name) &&
      !(chromium && name === 'JSON') &&
      !((chromium || profile) && name === 'protobuf-net'),
    operations: operation ? [operation] : OPERATIONS,
    rounds: Number(values.rounds ?? 5),
    orders: values.orders ? Number(values.orders) : profile || quick || check ? 1 : undefined,
    stretch: Number(values.stretch ?? 1),
  };
}
