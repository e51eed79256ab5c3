import { parseArgs } from 'node:util';
import { OPERATIONS } from './scores.mjs';

const PARTS = ['real', 'synthetic', 'start-up', 'memory'];

const HELP = `Usage: npm run bench -- [options]

  --data FOLDER      The folder of the real files
  --northwind FILE   nwind.proto.bin, where it is alone or elsewhere
  --chromium         Run the real files in headless Chromium, and nothing else
  --publish          Write the results of a whole run into docs/

  --parts LIST       Some of ${PARTS.join(',')}
  --only PATTERN     The rows whose name or file matches
  --columns LIST     The columns whose name matches a pattern of the list: esbuild,pbf
  --operation NAME   Only encode, or only decode
  --rounds N         Samples of each column in each order (5)
  --orders N         Orders of the rows, each in new processes (3 real, 2 synthetic)
  --stretch N        Make each warm-up and sample N times as long
  --profile          Record CPU profiles in place of times`;

const text = { type: 'string' };
const flag = { type: 'boolean' };
const WHOLE_RUN = { data: text, northwind: text, chromium: flag, publish: flag, help: flag };
const LENGTH = { rounds: text, orders: text, stretch: text };
const NARROWING = { parts: text, only: text, columns: text, operation: text, profile: flag };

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
  const { data, northwind, chromium, publish, only, columns, operation, profile } = values;
  const narrowing = Object.keys(NARROWING).find((name) => name in values);
  if (publish && (narrowing || !data))
    refuse('--publish needs --data, and a run that leaves nothing out.');
  if (chromium && (profile || !(data ?? northwind)))
    refuse('--chromium needs --data, and cannot profile.');
  if (operation && !OPERATIONS.includes(operation)) refuse('--operation is encode or decode.');
  for (const name of Object.keys(LENGTH)) {
    if (!(Number(values[name] ?? 1) > 0)) refuse(`--${name} takes a positive number.`);
  }
  const parts = chromium
    ? ['real']
    : (values.parts?.split(',') ?? (narrowing ? PARTS.slice(0, 2) : PARTS));
  if (parts.some((part) => !PARTS.includes(part))) refuse(`--parts takes some of ${PARTS}.`);
  const rowPattern = new RegExp(only ?? '', 'i');
  const columnPattern = new RegExp(columns?.replaceAll(',', '|') ?? '', 'i');
  return {
    data,
    northwind,
    chromium,
    publish,
    profile,
    parts,
    isWanted: (...names) => names.some((name) => rowPattern.test(name)),
    hasColumn: (name) =>
      columnPattern.test(name) && !(name === 'protobuf-net' && (chromium || profile)),
    operations: operation ? [operation] : OPERATIONS,
    rounds: Number(values.rounds ?? 5),
    orders: values.orders ? Number(values.orders) : profile && 1,
    stretch: Number(values.stretch ?? 1),
  };
}
